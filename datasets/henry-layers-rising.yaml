format: 1
name: Henry problem with conductivity rising with depth
description: >-
  The modified Henry problem in five layers with Kx/Kz = 4 (after Ciftci 2020). The layer values are
  our choice, and keep the transmissivity of the uniform aquifer.
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 2], z: [0, 1], cells: [40, 20], element: triangle }

parameters:
  K: 864 m/d # mean horizontal conductivity
  Q: 2.851 m3/d # fresh inflow per metre of coast

# Density is 1000 + densitySlope × concentration: 1025 for seawater of 35 kg/m³.
fluid: { density: 1000, densitySlope: 25 / 35 }

# Five layers, from the top down. Each inherits what it does not state.
materials:
  - { name: layer 1, conductivity: 0.5 * K, anisotropy: 4, porosity: 0.35, diffusion: 1.62925 }
  - { name: layer 2, where: { z: [0.6, 0.8] }, conductivity: 0.75 * K }
  - { name: layer 3, where: { z: [0.4, 0.6] }, conductivity: K }
  - { name: layer 4, where: { z: [0.2, 0.4] }, conductivity: 1.25 * K }
  - { name: layer 5, where: { z: [0, 0.2] }, conductivity: 1.5 * K }

boundaries:
  - { name: inland, where: left, inflow: Q, fixedConcentration: 0 }
  - { name: sea, where: right, seaLevel: 1, fixedConcentration: 35 }

initial: { head: 1, concentration: 0 }
time: { end: 500 min, step: 1 min }

observations:
  - { name: toe, isochlor: 17.5, along: bottom }
  - { name: wedge, at: [1.5, 0.25], field: concentration }

reduction:
  tolerance: 1e-3
