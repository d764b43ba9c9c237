# A made-up site. Brine leaks for a year into fractured rock and sinks. The blocks between the fractures take up salt,
# and give it back for years after the leak has been stopped.
format: 1
name: Brine in fractured rock
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 300], z: [0, 40], cells: [100, 26], element: quadrilateral }

parameters:
  K: { value: 2, range: [1, 4], scale: log }
  exchange: { value: 3e-4 1/d, range: [3e-5, 3e-3], scale: log }

fluid: { density: 1000, densitySlope: 0.7 }

materials:
  - name: rock
    conductivity: K
    anisotropy: 5
    porosity: 0.04
    dispersivity: { longitudinal: 5, transverse: 0.5 }
    diffusion: 1e-9 m2/s
    immobile: { porosity: 0.12, exchangeRate: exchange }

boundaries:
  - { name: upstream, where: left, head: 43 }
  - { name: river, where: right, head: 40 }
  - name: leak
    where: { side: top, x: [30, 60] }
    flux: 5 mm/d
    concentration: { series: [[0, 30], [365, 0]], interpolation: step }

time: { end: 2555, step: 7.3 }

observations:
  - { name: fractures, at: [150, 25], field: concentration }
  - { name: blocks, at: [150, 25], field: immobile }

reduction: { tolerance: 1e-2 }
