format: 1
name: Wells behind a coast, with a sharp interface
description: >
  An unconfined aquifer that is fed by rain and from the hills, and meets the sea on the left. Two wells start to pump,
  and over thirty years the salt water moves inland. The initial head is Strack's solution without them.
units: { length: m, time: d, mass: kg }
physics: sharp-interface

mesh:
  box: { x: [0, 2000], y: [0, 2000], cells: [64, 48] }

parameters:
  Q: { value: 500 m3/d, range: [200, 700] }
  R: { value: 0.0004, range: [0.0002, 0.0005] }
  # The discharge at the coast per width, before pumping.
  q0: 0.9

fluid: { density: 1000, seaDensity: 1025 }

materials:
  - { name: sand, conductivity: 25, porosity: 0.25, top: 10, bottom: -30, unconfined: true }

boundaries:
  - { name: sea, where: left, seaLevel: 0 }
  - { name: hills, where: right, inflow: 200 m3/d }
  - { name: rain, recharge: R }

wells:
  - { name: town, at: [750, 750], radius: 0.2, screen: [-25, -5], pumping: Q }
  - { name: farm, at: [1000, 1500], radius: 0.2, screen: [-15, -5], pumping: Q / 2 }

initial:
  head: "min(sqrt(2 * (q0 * x - 0.0002 * x^2) / (25 * 41)), max(0.75, sqrt(2 * (q0 * x - 0.0002 * x^2) / 25 + 1.025 * 900) - 30))"
time: { end: 30 yr, step: 1 month }

observations:
  - { name: toe, toe: { y: 750 } }
  - { name: town level, well: town, field: head }
  - { name: town interface, well: town, field: interface }
  - { name: town salt, well: town, field: saltShare }

reduction: { tolerance: 1e-2 }
