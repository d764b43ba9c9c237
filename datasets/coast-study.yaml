format: 1
name: From measurements to a safe pumping rate
description: >-
  The invented coast of the example "coast", on a coarser mesh. Its wells have pumped for ten years, and the town wants
  more for the next forty. The measurements are synthetic.
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box:
    x: [0, 1800, 2800, 3000]
    y: [0, 3000]
    cells: [[7, 20, 6], 10]
    growth: { x: [0.72, 1, 0.86] }
    element: quadrilateral
  top: 0
  layers:
    - { name: sand, bottom: -24, cells: 3 }
    - { name: clay, bottom: -30, cells: 1 }
    - { name: lower aquifer, bottom: -65, cells: 5 }

parameters:
  sandK: { value: 10 m/d, range: [7 m/d, 14 m/d], scale: log, label: Conductivity of the sand }
  clayK: { value: 0.01 m/d, range: [0.005 m/d, 0.02 m/d], scale: log, label: Conductivity of the clay }
  lowerK: { value: 25 m/d, range: [20 m/d, 31 m/d], scale: log, label: Conductivity of the lower aquifer }
  townRate: { value: 1200 m3/d, range: [600 m3/d, 2000 m3/d], label: Pumping of each town well }
  seaRise: { value: 6 mm/yr, range: [3 mm/yr, 10 mm/yr], label: Rise of the sea }
  today: 10 yr

fluid: { density: 1000, densitySlope: 25 / 35 }

materials:
  - name: sand
    conductivity: sandK
    anisotropy: 10
    porosity: 0.25
    diffusion: 1e-4
    dispersivity: { longitudinal: 20, transverse: 2, vertical: 0.2 }
  - { name: clay, where: clay, conductivity: clayK, anisotropy: 1, porosity: 0.35 }
  - { name: lower aquifer, where: lower aquifer, conductivity: lowerK, porosity: 0.2 }

boundaries:
  - { name: recharge, where: top, recharge: 160 mm/yr }
  - { name: hills, where: { side: left, z: [-65, -30] }, inflow: 800 m3/d }
  - { name: sea, where: right, seaLevel: "seaRise * max(0, t - today)", concentration: 35 }
  # - { name: wall, where: { x: 2800, z: [-65, -44] }, barrier: sealed }

wells:
  - { name: north, at: [2075, 2250], radius: 0.2, screen: [-50, -32], pumping: "t > today ? townRate : 800" }
  - { name: south, at: [2075, 900], radius: 0.2, screen: [-50, -32], pumping: "t > today ? townRate : 800" }
  - { name: farm, at: [2450, 1500], radius: 0.15, screen: [-40, -12], pumping: 400 m3/d }
  - { name: village, at: [2725, 2550], radius: 0.1, screen: [-18, -6], pumping: 150 m3/d }

initial:
  concentration: >-
    17.5 * (1 + tanh(((z > -27 ? -2 - 22 * sqrt((3000 - x) / 100) : -30 - 35 * sqrt((3000 - x) / 500)) - z) / 5))

time: { end: 50 yr, step: 1 yr }
solver: { stabilization: upwind, tolerance: 1e-5 }

observations:
  - { name: north salinity, well: north, field: concentration }
  - { name: south salinity, well: south, field: concentration }
  - { name: farm salinity, well: farm, field: concentration }
  - { name: village salinity, well: village, field: concentration }
  - { name: shallow head, at: [1500, 1500, -10], field: head }
  - { name: deep head, at: [1500, 1500, -45], field: head }
  - { name: sentinel, at: [2550, 900, -60], field: concentration }

reduction: { tolerance: 0.01 }

calibration:
  vary: [sandK, clayK, lowerK]
  data: [{ file: coast-monitoring.csv }]
  method: mcmc
  samples: 2000

ensemble:
  members: 500
  # table: results/coast-study-calibrate/posterior.csv
  vary: [sandK, clayK, lowerK, seaRise]
  thresholds:
    - { observation: north salinity, above: 0.45 }
    - { observation: south salinity, above: 0.45 }
    - { observation: farm salinity, above: 2 }
    - { field: concentration, above: 1 }

optimization:
  vary: [townRate]
  maximize: townRate
  constraints:
    - north salinity <= 0.45
    - south salinity <= 0.45
    - village salinity <= 0.45
    - farm salinity <= 2
  reliability: 90%
