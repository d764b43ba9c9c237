# Water is drawn sideways into a thin slab of dry soil (Huyakorn and others 1984, as in the HYDROTHERM 3 guide).
# Philip's solution takes in 4.270 * sqrt(t) cm.
format: 1
name: Horizontal infiltration
units: { length: cm, time: d }
physics: flow

mesh:
  box: { x: [0, 20], z: [-0.05, 0.05], cells: [100, 1], growth: { x: 1.03 }, element: quadrilateral }

materials:
  - name: soil
    conductivity: 1
    porosity: 0.45
    retention: { curve: linear, residual: 0.333, residualSuction: 100 }

boundaries:
  - { name: inlet, where: left, head: 0 }
  - { name: outlet, where: right, head: -83.33 }

initial: { head: -83.33 }
time: { end: 0.15, step: 1e-6, growth: 1.15, maxStep: 1e-3, scheme: bdf2 }

observations:
  - { name: at2, at: [2, 0], field: saturation }
  - { name: at5, at: [5, 0], field: saturation }
  - { name: at10, at: [10, 0], field: saturation }
