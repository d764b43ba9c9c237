# SUTRA's seventh verification problem (Voss 1984, section 6.7), after Warrick's field experiment. Salty water is ponded
# on a dry loam for 168 minutes, and then fresh water. Concentrations are in meq/L.
format: 1
name: Infiltration of a salt pulse (Warrick)
units: { length: m, time: h }
physics: variable-density

mesh:
  box: { x: [0, 0.01], z: [-2, 0], cells: [1, 100], element: quadrilateral }

fluid: { density: 1, densitySlope: 0 }

materials:
  - name: loam
    conductivity: 4.37114e-6 m/s
    porosity: 0.38
    dispersivity: { longitudinal: 0.01 }
    retention: { curve: table, file: warrick-retention.csv }
    # Two points give the exponential 1.235376e-6 * exp(13.604 * saturation).
    relativeConductivity: { curve: table, points: [[0, 1.235376e-6], [1, 1]] }

boundaries:
  - {
      name: surface,
      where: top,
      head: -0.14495,
      concentration: { series: [[0, 209], [168 min, 0]], interpolation: step },
    }
  - { name: base, where: bottom, head: -3.5919 }

# The saturation rises from 0.395 at the surface to 0.526 at a depth of 0.6 m.
initial:
  head: z - exp((2.9465 - 0.394737 - 0.219289 * min(-z, 0.6)) / 0.250632) / 9810
time: { end: 9, step: 30 s }

observations:
  - { name: wetness, at: [0, -0.5], field: saturation }
  - { name: shallow, at: [0, -0.1], field: concentration }
  - { name: deep, at: [0, -0.2], field: concentration }
