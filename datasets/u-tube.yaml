format: 1
name: Two columns of water that level out through a plug of sand
description: >
  Two upright reservoirs are joined by a plug with their own cross-section. The difference of their levels is exactly
  1.35 m times exp(−2·K·t/L).
units: { length: m, time: s }
physics: flow

mesh:
  box: { x: [0, 1], z: [0, 0.1], cells: [20, 2] }

parameters:
  K: 0.005

materials:
  - { name: plug, conductivity: K }

boundaries:
  - { name: upper, where: left, lake: { level: 1.6, area: 0.1 } }
  - { name: lower, where: right, lake: { level: 0.25, area: 0.1 } }

time: { end: 400, step: 2, scheme: bdf2 }

observations:
  - { name: upper level, lake: upper }
  - { name: lower level, lake: lower }
