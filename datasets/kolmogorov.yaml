format: 1
name: Advection and diffusion in a Kolmogorov flow
description: >-
  The first test of Dai, Hu, Xin and Zhou for adaptive POD, on a small mesh. Run it with "halocline adapt".
physics: transport

mesh:
  box:
    x: [0, 2 * pi]
    y: [0, 2 * pi]
    z: [0, 2 * pi]
    cells: [16, 16, 16]
    element: tetrahedron
    periodic: [x, y, z]

parameters:
  epsilon: 0.1

velocity:
  - cos(y) + sin(z) * cos(t)
  - cos(z) + sin(x) * cos(t)
  - cos(x) + sin(y) * cos(t)

materials:
  - { name: fluid, porosity: 1, diffusion: epsilon, production: -cos(y) - sin(z) * cos(t) }

initial: { concentration: 0 }
time: { end: 100, step: 0.02 }

observations:
  - { name: probe, at: [1, 2, 3], field: concentration }

adaptive: { tolerance: 1e-3 }
