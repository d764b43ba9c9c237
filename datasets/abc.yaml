format: 1
name: Advection and diffusion in an ABC flow
description: >-
  The second test of Dai, Hu, Xin and Zhou for adaptive POD, on a small mesh. Run it with "halocline adapt".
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
  - sin(z + sin(t)) + cos(y + sin(t))
  - sin(x + sin(t)) + cos(z + sin(t))
  - sin(y + sin(t)) + cos(x + sin(t))

materials:
  - { name: fluid, porosity: 1, diffusion: epsilon, production: -sin(z + sin(t)) - cos(y + sin(t)) }

initial: { concentration: 0 }
time: { end: 100, step: 0.02 }

observations:
  - { name: probe, at: [1, 2, 3], field: concentration }

adaptive: { tolerance: 1e-3 }
