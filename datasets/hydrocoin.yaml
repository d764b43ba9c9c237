format: 1
name: HYDROCOIN salt dome
description: >-
  Level 1, case 5. Fresh water flows over a salt dome, whose brine enters by dispersion alone and collects
  downstream. Density is linear in concentration, from 1000 to 1200 kg/m3.
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 900], z: [-300, 0], cells: [45, 30], growth: { z: 1.06 }, element: quadrilateral }

fluid: { density: 1000, densitySlope: 200 / 280 }

materials:
  - { name: rock, conductivity: 0.8476, porosity: 0.2, dispersivity: { longitudinal: 20, transverse: 2 } }

boundaries:
  # A pressure that falls from 100 kPa to 0.
  - { name: surface, where: top, head: 10.194 * (1 - x / 900), concentration: 0 }
  - { name: dome, where: { side: bottom, x: [300, 600] }, fixedConcentration: 280 }

initial: { head: 5, concentration: 0 }
time: { end: 146000, step: 300, growth: 1.3, maxStep: 10000 }
solver: { stabilization: upwind, tolerance: 1e-8 }

observations:
  - { name: plume top, isochlor: 28, along: { x: 750 } }
  - { name: corner, at: [850, -280], field: concentration }

reduction: { modes: 20 }
