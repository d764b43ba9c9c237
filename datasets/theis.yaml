# SUTRA's first verification problem (Voss 1984, section 6.1), on its coarse mesh and with its long steps.
# Theis's drawdown at the end is 0.00975 m at the far piezometer.
format: 1
name: Radial flow to a well (Theis)
units: { length: m, time: s }
physics: flow

mesh:
  axisymmetric: true
  box: { x: [0, 102.1735, 500], z: [0, 1], cells: [[10, 16], 1], growth: { x: [1.29155, 1] }, element: quadrilateral }

# A permeability of 2.0387e-10 m² and a storativity of 1.039e-6 per pascal.
materials:
  - { name: aquifer, conductivity: 2e-3, specificStorage: 0.010193 }

boundaries:
  - { name: well, where: left, inflow: -0.6284 L/s }
  - { name: edge, where: right, head: 1 }

initial: { head: 1 }
time: { end: 170443, step: 1, growth: 1.5 }

observations:
  - { name: near, at: [15.2852, 1] }
  - { name: far, at: [301.0867, 1] }
