# A well pumps from the middle of a square confined aquifer whose edge keeps its head (Dey and Dhar 2020).
# The steady drawdown in the well is Q / (2 pi T) * ln(0.53935 * 3200 m / radius) = 6.211 m.
format: 1
name: One well in a square confined aquifer
units: { length: m, time: d }
physics: flow

# The well has its true radius, so the head in it hardly depends on this size.
mesh:
  polygon: { outline: [[0, 0], [3200, 0], [3200, 3200], [0, 3200]], size: 70 }

parameters:
  Q: { value: 10000 m3/d, range: [0, 50000] }

materials:
  - { name: sand, conductivity: 50, specificStorage: 1e-4, thickness: 50 }

boundaries:
  - { name: edge, where: outline, head: 0 }

wells:
  - { name: pump, at: [1600, 1600], radius: 0.1, pumping: Q }

initial: { head: 0 }
time: { end: 15, step: 0.01 }

observations:
  - { name: inWell, well: pump, field: head }
  - { name: piezometer, at: [2000, 1600], field: head }

# Flow is linear, so one surrogate serves any rate or schedule: try --set Q=25000.
reduction: { tolerance: 1e-6 }
