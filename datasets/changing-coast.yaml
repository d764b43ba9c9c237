format: 1
name: Coastal section that changes regime
description: >-
  An invented coast, with a winter rainy season and summer pumping. After 40 years the pumping triples and the sea
  begins to rise. Run it with "halocline adapt".
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 300], z: [-25, 0], cells: [100, 25], element: quadrilateral }

parameters:
  change: 40 yr
  year: 1 yr
  rain: 200 mm/yr
  demand: 0.12 m2/d
  seaRise: 5 mm/yr

fluid: { density: 1000, densitySlope: 25 / 35 }

materials:
  - name: sand
    conductivity: 30 m/d
    anisotropy: 5
    porosity: 0.25
    diffusion: 0.01
    dispersivity: { longitudinal: 5, transverse: 0.5 }

boundaries:
  - { name: recharge, where: top, recharge: rain * (1 + 0.8 * cos(2 * pi * t / year)) }
  - { name: hills, where: left, inflow: 0.7 m2/d }
  - { name: sea, where: right, seaLevel: "seaRise * max(0, t - change)", concentration: 35 }

wells:
  - name: town
    at: 120
    radius: 0.2
    screen: [-12, -4]
    pumping: "demand * (t > change ? 3 : 1) * (1 - 0.5 * cos(2 * pi * t / year))"

initial:
  concentration: 17.5 * (1 + tanh((-25 * sqrt((300 - x) / 120) - z) / 4))

time: { end: 80 yr, step: 2 d }

observations:
  - { name: toe, isochlor: 17.5, along: bottom }
  - { name: town salinity, well: town, field: concentration }
  - { name: town head, well: town, field: head }

adaptive: { tolerance: 0.01 }
