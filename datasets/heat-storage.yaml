# SUTRA's sixth verification problem (Voss 1984, section 6.6). Hot water is injected for 90 days and then pumped back.
# It is lighter and thinner than the aquifer's, so the front leans outward at the top.
format: 1
name: Heat stored in an aquifer
units: { length: m, time: d, mass: kg }
physics: variable-density
transported: heat

mesh:
  axisymmetric: true
  box: { x: [0, 246.45], z: [0, 30], cells: [25, 10], growth: { x: 1.1593 }, element: quadrilateral }

parameters:
  K: { value: 86.28 m/d, range: [40, 160], scale: log } # 1.02e-10 m², for water at 20 °C
  Q: { value: 200 L/s, range: [100 L/s, 250 L/s] }

fluid: { density: 1000, referenceTemperature: 20, densitySlope: -0.375 kg/m3/K, viscosityLaw: water }

materials:
  - name: aquifer
    conductivity: K
    porosity: 0.35
    dispersivity: { longitudinal: 4, transverse: 1 }
    solidDensity: 2650
    solidSpecificHeat: 840 J/kg/K
    solidThermalConductivity: 3.5 W/m/K

boundaries:
  - { name: well, where: left, inflow: "Q * (t <= 90 ? 1 : -1)", temperature: 60 }
  - { name: edge, where: right, head: 30 }

initial: { temperature: 20 }
time: { end: 180, step: 3 }

observations:
  - { name: wellBottom, at: [0, 0], field: temperature }
  - { name: wellTop, at: [0, 30], field: temperature }
  - { name: frontBottom, isotherm: 40, along: bottom }
  - { name: frontTop, isotherm: 40, along: top }

# Slow injection into a very permeable aquifer overturns the front, and is the hardest to learn.
reduction: { tolerance: 5e-3 }
