format: 1
name: A model of format 1
units: { length: m, time: d, mass: kg }
physics: variable-density
mesh:
  box: { x: [0, 2], z: [0, 1], cells: [12, 6] }
parameters:
  K: { value: 864 m/d, range: [700, 1100], scale: log }
fluid: { density: 1000, densitySlope: 25 / 35 }
materials:
  - { conductivity: K, porosity: 0.35, specificStorage: 1e-3, diffusion: 3, dispersivity: { longitudinal: 0.05 } }
boundaries:
  - { name: inland, where: left, inflow: { file: inflow.csv } }
  - { name: sea, where: right, seaLevel: 1, concentration: 35 }
initial: { head: 1, concentration: 0 }
time: { end: 200 min, step: 2 min, scheme: bdf2 }
observations:
  - { name: wedge, at: [1.75, 0.25], field: concentration }
reduction: { tolerance: 1e-2 }
adaptive: { indicator: augmented-residual, threshold: 1e-3, warmup: 20 min, window: 10 min, maxModes: 12 }
