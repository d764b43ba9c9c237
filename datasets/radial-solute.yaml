# SUTRA's second verification problem (Voss 1984, section 6.2). Gelhar and Collins's approximation puts the front at
# 94.87, 134.16, 189.73 and 268.32 m after 225, 450, 900 and 1800 steps.
format: 1
name: Solute injected from a well
units: { length: m, time: s, mass: kg }
physics: variable-density

mesh:
  axisymmetric: true
  box: { x: [0, 394.952, 1000], z: [0, 10], cells: [[40, 25], 1], growth: { x: [1.060818, 1] }, element: quadrilateral }

fluid: { density: 1000, densitySlope: 0 }

materials:
  - { name: aquifer, conductivity: 9.996e-5, porosity: 0.2, diffusion: 1e-10, dispersivity: { longitudinal: 10 } }

boundaries:
  - { name: well, where: left, inflow: 62.5 L/s, fixedConcentration: 1 }
  - { name: edge, where: right, head: 10 }

time: { end: 1800 * 4021, step: 4021 }

observations:
  - { name: front, isochlor: 0.5, along: top }
