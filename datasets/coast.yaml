format: 1
name: Coastal well field under a rising sea
description: >-
  An invented coast, 3 km by 3 km. An upper sand and a lower aquifer, parted by clay, both crop out in the sea.
  Four wells pump for 50 years while the sea rises.
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box:
    x: [0, 1800, 2800, 3000]
    y: [0, 3000]
    cells: [[16, 40, 12], 20]
    growth: { x: [0.85, 1, 0.93] }
    element: quadrilateral
  top: 0
  layers:
    - { name: sand, bottom: -24, cells: 4 }
    - { name: clay, bottom: -30, cells: 2 }
    - { name: lower aquifer, bottom: -65, cells: 7 }

parameters:
  sandK: { value: 10 m/d, range: [7 m/d, 14 m/d], scale: log }
  clayK: { value: 0.01 m/d, range: [0.005 m/d, 0.02 m/d], scale: log }
  lowerK: { value: 25 m/d, range: [20 m/d, 31 m/d], scale: log }
  rain: { value: 160 mm/yr, range: [140 mm/yr, 190 mm/yr] }
  townRate: { value: 1000 m3/d, range: [600 m3/d, 1200 m3/d] }
  farmRate: { value: 400 m3/d, range: [200 m3/d, 600 m3/d] }
  seaRise: { value: 6 mm/yr, range: [3 mm/yr, 10 mm/yr] }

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
  - { name: recharge, where: top, recharge: rain }
  - { name: hills, where: { side: left, z: [-65, -30] }, inflow: 800 m3/d }
  - { name: sea, where: right, seaLevel: seaRise * t, concentration: 35 }

wells:
  - { name: north, at: [2075, 2250], radius: 0.2, screen: [-50, -32], pumping: townRate }
  - { name: south, at: [2075, 900], radius: 0.2, screen: [-50, -32], pumping: townRate }
  - { name: farm, at: [2450, 1500], radius: 0.15, screen: [-40, -12], pumping: farmRate }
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
  - { name: south head, well: south, field: head }
  - { name: toe, isochlor: 17.5, along: { side: bottom, y: 900 } }

reduction: { tolerance: 0.01 }
