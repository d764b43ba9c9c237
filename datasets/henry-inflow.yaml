# SUTRA's fifth verification problem (Voss 1984, section 6.5). Only the water that enters from the sea is salty, so
# fresh water leaves at the top. Many authors use --set diffusion=6.6e-6.
format: 1
name: Henry problem with an open sea boundary
units: { length: m, time: s, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 2], z: [0, 1], cells: [20, 10], element: quadrilateral }

parameters:
  diffusion: 18.8571e-6

fluid: { density: 1000, densitySlope: 0.7 }

materials:
  - { name: sand, conductivity: 0.01, porosity: 0.35, diffusion: diffusion }

boundaries:
  - { name: inland, where: left, inflow: 6.6e-5 }
  - { name: sea, where: right, seaLevel: 1, concentration: 35.7 }

time: { end: 100 min, step: 1 min }

observations:
  - { name: quarter, isochlor: 0.25 * 35.7, along: bottom }
  - { name: half, isochlor: 0.5 * 35.7, along: bottom }
  - { name: threeQuarters, isochlor: 0.75 * 35.7, along: bottom }
