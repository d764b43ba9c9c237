# SUTRA's third verification problem (Voss 1984, section 6.3). The solid takes up heat, so the front lags behind the water.
format: 1
name: Warm water injected from a well
units: { length: m, time: s, mass: kg }
physics: variable-density
transported: heat

mesh:
  axisymmetric: true
  box: { x: [0, 394.952, 1000], z: [0, 10], cells: [[40, 25], 1], growth: { x: [1.060818, 1] }, element: quadrilateral }

fluid: { density: 1000, referenceTemperature: 0, densitySlope: 0 } # the flow is steady, as in SUTRA's run

materials:
  - name: aquifer
    conductivity: 5.6933e-5 # 1.02e-11 m², for water at 0 °C
    porosity: 0.2
    dispersivity: { longitudinal: 10 }
    solidDensity: 2650
    solidSpecificHeat: 840 J/kg/K
    solidThermalConductivity: 3.5 W/m/K

boundaries:
  - { name: well, where: left, inflow: 312.5 L/s, fixedTemperature: 1 }
  - { name: edge, where: right, head: 10 }

initial: { temperature: 0 }
time: { end: 225 * 4021, step: 4021 }

observations:
  - { name: front, isotherm: 0.5, along: top }
  - { name: near, at: [64.615, 10], field: temperature }
