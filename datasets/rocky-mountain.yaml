# SUTRA's fourth verification problem (Voss 1984, section 6.4). Concentrations are in ppm, and one long step
# reaches the steady plume. Try --set decay=1.1e-9.
format: 1
name: Plume from a pond at the Rocky Mountain Arsenal
units: { length: ft, time: s }
physics: variable-density
discretization: galerkin

mesh:
  box: { x: [0, 16000], y: [0, 20000], cells: [16, 20], element: quadrilateral }

parameters:
  decay: 0

fluid: { density: 1, densitySlope: 0 }

materials:
  - name: alluvium
    conductivity: 2.5e-4
    thickness: 40
    porosity: 0.2
    dispersivity: { longitudinal: 500, transverse: 100 }
    decay: decay
  - { name: western bedrock, where: { x: [4000, 6000], y: [5000, 9000] }, conductivity: 2.5e-10 }
  - { name: eastern bedrock, where: { x: [10000, 12000], y: [7000, 11000] }, conductivity: 2.5e-10 }

boundaries:
  - { name: lake, where: { side: back, x: [2000, 14000] }, head: 250 }
  - { name: river, where: front, head: 17.5 + x / 400 }
  - { name: pond, where: { points: [[9000, 14000]] }, inflow: 1, concentration: 1000 }
  - { name: wells, where: { points: [[3000, 4000], [7000, 4000], [11000, 4000]] }, inflow: -0.6 }

time: { end: 1000 yr, step: 1000 yr }

observations:
  - { name: pond, at: [9000, 14000], field: concentration }
  - { name: well1, at: [3000, 4000], field: concentration }
  - { name: well2, at: [7000, 4000], field: concentration }
  - { name: well3, at: [11000, 4000], field: concentration }
