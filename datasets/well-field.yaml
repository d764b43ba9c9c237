# Three wells pump a confined aquifer that a lake feeds from the west. The other sides are closed.
# The layout follows Dey and Dhar (2020). The conductivity data are synthetic.
format: 1
name: A well field in a random aquifer
units: { length: m, time: d }
physics: flow

mesh:
  polygon: { outline: [[0, 0], [3200, 0], [3200, 3200], [0, 3200]], size: 70 }

# One surrogate serves any rates or schedules: try --set Q1=12000, or --set Q2=rates.csv.
parameters:
  Q1: { value: 5000 m3/d, range: [0, 20000] }
  Q2: { value: 5000 m3/d, range: [0, 20000] }
  Q3: { value: 5000 m3/d, range: [0, 20000] }

materials:
  - name: sand
    thickness: 100
    specificStorage: 1e-4
    # A random field of ln K that passes through 40 values. Another --seed gives another, equally likely.
    conductivity:
      file: well-field-conductivity.csv
      log: true
      random: true
      variogram: { model: exponential, partialSill: 0.5, range: 600 m }

boundaries:
  - { name: lake, where: left, head: 0 }

wells:
  - { name: w1, at: [1650, 1250], radius: 0.1, pumping: Q1 }
  - { name: w2, at: [1050, 1950], radius: 0.1, pumping: Q2 }
  - { name: w3, at: [2250, 1950], radius: 0.1, pumping: Q3 }

initial: { head: 0 }
time: { end: 90, step: 0.1 }

observations:
  - { name: h1, well: w1, field: head }
  - { name: h2, well: w2, field: head }
  - { name: h3, well: w3, field: head }
  - { name: wetland, at: [3000, 3000], field: head }

reduction: { tolerance: 1e-5 }

optimization:
  vary: [Q1, Q2, Q3]
  maximize: Q1 + Q2 + Q3
  constraints: [h1 >= -6, h2 >= -6, h3 >= -6, wetland >= -2.5]
