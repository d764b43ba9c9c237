# Duke's (1973) flume, as in the HYDROTHERM 3 guide: rain falls on sand that drains through one open end.
format: 1
name: Drainage through a seepage face
units: { length: m, time: d }
physics: flow

mesh:
  box: { x: [0, 6.1], z: [0, 1.22], cells: [40, 28], growth: { x: 1.06 }, element: quadrilateral }

materials:
  - name: sand
    conductivity: 6.41e-5 m/s
    porosity: 0.348
    retention: { curve: brooks-corey, airEntry: 0.19, lambda: 2 }

boundaries:
  - { name: rain, recharge: 1.1979e-6 m/s }
  - { name: face, where: left, seepage: true }

time: steady

observations:
  - { name: mound, at: [6.1, 0] }
  - { name: surface, at: [3, 1.22], field: saturation }
