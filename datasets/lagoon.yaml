format: 1
name: A lagoon that evaporation turns to brine
description: >
  A section through a coast, with the sea on the right. A narrow inlet makes up for what the lagoon loses to the air, so
  its salt builds up from summer to summer. Groundwater rises into the lagoon, and draws the sea's wedge inland.
units: { length: m, time: d, mass: kg }
physics: variable-density

mesh:
  box: { x: [0, 600], z: [-30, 0], cells: [120, 24] }

parameters:
  E: { value: 1400 mm/yr, range: [1000 mm/yr, 1800 mm/yr], label: mean evaporation }
  q: { value: 0.3 m2/d, range: [0.2, 0.4], label: groundwater from inland }

fluid: { density: 1000, densitySlope: 0.7143 }

materials:
  - name: sand
    conductivity: 10
    anisotropy: 10
    porosity: 0.3
    diffusion: 0.002
    dispersivity: { longitudinal: 10, transverse: 1 }

boundaries:
  - { name: inland, where: left, inflow: q }
  - { name: sea, where: right, seaLevel: 1, concentration: 35 }
  - name: lagoon
    where: { side: top, x: [250, 450] }
    lake:
      level: 1
      concentration: 35
      saturation: 317
      stageVolume: { points: [[0, 0], [0.5, 70], [1, 160], [2, 360]] }
      resistance: 100 d
      rain: 400 mm/yr
      evaporation: E * (1 - 0.6 * cos(2 * pi * t / 365.25))
      inlet: { seaLevel: 1, concentration: 35, conductance: 5 }

initial:
  concentration: "35 / (1 + exp((450 + 5 * z - x) / 30))"
time: { end: 10 yr, step: 10 d }

observations:
  - { name: level, lake: lagoon, field: level }
  - { name: salinity, lake: lagoon, field: concentration }
  - { name: under the lagoon, at: [350, -15], field: concentration }
  - { name: toe, isochlor: 17.5, along: bottom }

reduction: { tolerance: 1e-2 }
