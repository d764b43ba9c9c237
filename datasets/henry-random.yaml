format: 1
name: Henry problem with random conductivity
description: >-
  The modified Henry problem with the horizontal conductivity of each element drawn from a normal
  distribution, and Kx/Kz = 4 (after Ciftci 2020). Another --seed gives another aquifer.
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 2], z: [0, 1], cells: [40, 20], element: triangle }

parameters:
  K: 864 m/d # mean horizontal conductivity
  Q: 2.851 m3/d # fresh inflow per metre of coast

# Density is 1000 + densitySlope × concentration: 1025 for seawater of 35 kg/m³.
fluid: { density: 1000, densitySlope: 25 / 35 }

materials:
  - name: sand
    conductivity: { normal: { mean: K, deviation: 250 m/d } }
    anisotropy: 4
    porosity: 0.35
    diffusion: 1.62925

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
