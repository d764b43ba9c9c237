# A well between a river and a recharged upland, in an aquifer whose conductivity is known only roughly.
# Six pilot points carry it, and each is a parameter: try --set north_east=60. The values are synthetic.
format: 1
name: A well in an aquifer of pilot points
units: { length: m, time: d }
physics: flow

mesh:
  polygon: { outline: [[0, 0], [3000, 0], [3000, 2000], [0, 2000]], size: 50 }

materials:
  - name: sand
    thickness: 40
    specificStorage: 1e-4
    # For a random field with the parameters xi1 to xi6, replace the file and the pilot points by
    # karhunenLoeve: { terms: 6, mean: 20 m/d }
    conductivity:
      file: pilot-points.csv
      pilotPoints: { range: [8, 60] }
      variogram: { model: exponential, partialSill: 0.3, range: 1000 m }

boundaries:
  - { name: river, where: left, head: 0 }
  - { name: rain, recharge: 150 mm/yr }

wells:
  - { name: supply, at: [1800, 1100], radius: 0.15, pumping: 3000 m3/d }

initial: { head: 0 }
time: { end: 120, step: 1 }

observations:
  - { name: level, well: supply }
  - { name: wetland, at: [2700, 400] }

reduction: { tolerance: 5e-3 }
