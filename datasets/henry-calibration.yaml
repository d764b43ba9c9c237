format: 1
name: Five layers of a Henry section, from heads and salinities
description: >-
  The measurements are synthetic: a run with K1 to K5 = 430, 1200, 600, 1500 and 800 m/d, with normal noise of the stated
  deviations.
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 2], z: [0, 1], cells: [40, 20], element: triangle }

parameters:
  K1: { value: 864 m/d, range: [200, 3000], scale: log }
  K2: { value: 864 m/d, range: [200, 3000], scale: log }
  K3: { value: 864 m/d, range: [200, 3000], scale: log }
  K4: { value: 864 m/d, range: [200, 3000], scale: log }
  K5: { value: 864 m/d, range: [200, 3000], scale: log }

fluid: { density: 1000, densitySlope: 25 / 35 }

materials:
  - { name: layer 1, conductivity: K1, anisotropy: 4, porosity: 0.35, diffusion: 1.62925 }
  - { name: layer 2, where: { z: [0.6, 0.8] }, conductivity: K2 }
  - { name: layer 3, where: { z: [0.4, 0.6] }, conductivity: K3 }
  - { name: layer 4, where: { z: [0.2, 0.4] }, conductivity: K4 }
  - { name: layer 5, where: { z: [0, 0.2] }, conductivity: K5 }

boundaries:
  - { name: inland, where: left, inflow: 2.851, fixedConcentration: 0 }
  - { name: sea, where: right, seaLevel: 1, fixedConcentration: 35 }

initial: { head: 1, concentration: 0 }
time: { end: 500 min, step: 1 min }

observations:
  - { name: h1, at: [0.2, 0.9], field: head }
  - { name: h2, at: [0.2, 0.1], field: head }
  - { name: h3, at: [1.2, 0.5], field: head }
  - { name: c1, at: [1.9, 0.9], field: concentration }
  - { name: c2, at: [1.8, 0.7], field: concentration }
  - { name: c3, at: [1.7, 0.5], field: concentration }
  - { name: c4, at: [1.6, 0.3], field: concentration }
  - { name: c5, at: [1.4, 0.1], field: concentration }

calibration:
  vary: [K1, K2, K3, K4, K5]
  # A long table: observation, time, value, deviation.
  data: [{ file: henry-calibration.csv }]
