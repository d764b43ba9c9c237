import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src/errors.js";
import { ValueFault } from "../../../src/model/faults.js";
import { complaint, read } from "./context.js";

// 1 + 2x + 3y
const PLANE = "x,y,top\n0,0,1\n10,0,21\n0,10,31\n10,10,51\n4,3,18";
const GRID = "ncols 3\nNROWS 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n1 2 -1\n4 5 6\n";
const VOLUME = { axes: ["x", "y", "z"] };
const VARIOGRAM = { model: "exponential", partialSill: 1, range: 5 };
const line = Array.from({ length: 4000 }, (_, index) => [20 * index, 0, 0]);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test("linear interpolation is exact for a plane, level outside, and constant in z", () => {
  const { at, variables } = read({}, PLANE, VOLUME);
  expect(at(7, 2, -50)).toBeCloseTo(21, 12);
  expect(at(15, 5, 0)).toBeCloseTo(36, 12);
  expect([...variables]).toEqual(["x", "y"]);
});

test("z is the value where nothing else is, and a coordinate otherwise", () => {
  expect(read({}, PLANE.replace("top", "Z"), VOLUME).at(7, 2, 0)).toBeCloseTo(21, 12);
  const cube = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => [corner & 1, (corner >> 1) & 1, corner >> 2, corner]);
  expect(read({}, `x,y,z,v\n${cube.join("\n")}`, VOLUME).at(0.5, 0.25, 0.75)).toBeCloseTo(4, 12);
});

test("profiles, sections, points in a line and other units", () => {
  expect(read({}, "x,top\n10,3\n0,1").at(5, 99, 0)).toBe(2);
  expect(read({}, "x,y,top\n0,0,1\n2,2,3\n1,1,5").at(1, 0, 0)).toBe(3);
  expect(read({}, PLANE.replace("y", "z"), { axes: ["x", "z"] }).at(7, 0, 2)).toBeCloseTo(21, 12);
  expect(read({}, PLANE.replace("x,y,top", "x (km),y (km),top (cm)")).at(7000, 2000, 0)).toBeCloseTo(0.21, 12);
});

test("nearest, logarithmic and kriged fields", () => {
  expect(read({ interpolation: "nearest" }, PLANE).at(5, 4, 0)).toBe(18);
  expect(read({ log: true }, "x,K\n0,1\n2,100").at(1, 0, 0)).toBeCloseTo(10, 12);
  // Kriging with a linear variogram in one dimension is linear interpolation.
  expect(read({ variogram: { coefficient: 1, exponent: 1 } }, "x,K\n0,1\n4,9\n5,0").at(1, 0, 0)).toBeCloseTo(3, 12);
});

test("an ASCII grid has its values at its cells' centres, north first", () => {
  const { at } = read({}, GRID);
  expect([at(105, 215, 0), at(110, 210, 0), at(130, 200, 0), at(125, 210, 0)]).toEqual([1, 3, 6, 6]);
  expect(read({ interpolation: "nearest" }, GRID).at(111, 209, 0)).toBe(5);
  expect(complaint(() => at(125, 215, 0))).toMatch(/no data at x = 125, y = 215/);
  expect(complaint(() => at(0, 0, 0))).toMatch(/no data/);
});

test("a mesh far from the points is warned of once", () => {
  const { at, warnings } = read({}, PLANE);
  for (const x of [5, 1e6, 2e6]) at(x, 0, 0);
  expect(warnings).toEqual([expect.stringMatching(/same coordinates/)]);
});

test("a conditional field passes through its data, and follows its seed", () => {
  const points = [
    [4, 3, 0],
    [6, 6, 0],
    [6, 6, -9],
  ];
  const draw = (random, options?) =>
    read({ log: true, random, variogram: VARIOGRAM }, PLANE, { ...VOLUME, ...options }).draw(points);
  expect(draw(true)[0]).toBeCloseTo(18, 12);
  expect(draw(true)[1]).toBe(draw(true)[2]);
  expect(draw(true, { seed: 7 })).toEqual(draw({ seed: 7 }));
  expect(draw(true, { seed: 7 })).not.toEqual(draw(true));
  expect(draw(true, { path: ["materials", 0, "porosity"] })).not.toEqual(draw(true));
});

test("an unconditional field has its geometric mean", () => {
  const values = read({ log: true, random: { mean: 20 }, variogram: VARIOGRAM }).draw(line);
  expect(mean(values.map(Math.log))).toBeCloseTo(Math.log(20), 1);
});

test("a normal field is cut at a hundredth of its mean", () => {
  const values = read({ normal: { mean: 100, deviation: 10 } }).draw(line);
  expect(Math.abs(mean(values) - 100)).toBeLessThan(0.5);
  expect(Math.abs(mean(values.map((value) => (value - 100) ** 2)) - 100)).toBeLessThan(7);
  expect(Math.min(...read({ normal: { mean: 100, deviation: 100 } }).draw(line))).toBe(1);
});

test.each([
  [{}, `${PLANE}\n0,0,2`, /data.csv:7.*line 2 gives another value/],
  [{ log: true }, `${PLANE}\n1,1,0`, /data.csv:7: column 3 \(top\): cannot be 0/],
  [{}, PLANE.replace("y", "z"), /no column gives y/],
  [{}, "x,y,top (m)\n0,0,\n1,1,", /data.csv:2.*empty/],
  [{}, "x,y\n0,0\n1,1", /no column of values/],
  [{}, "well,x,y,top\nA,0,0,1\nB,1,2,3\nTotal,1,2,4", /data.csv:4.*summary/],
  [{}, "0 0 1\n1 1 2", /kind: field/],
  [{ interpolation: "kriging" }, PLANE, /too few pairs/],
  [{ random: true, variogram: VARIOGRAM }, undefined, /neither data nor a mean/],
  [{}, GRID.replace("5", "S"), /data.csv:8: column 2: "S" is not a number/],
  [{}, GRID.replace(" 6", ""), /ends after 5/],
])("refuses %j with %j", (entry, content, message) => {
  expect(complaint(() => read(entry, content))).toMatch(message);
});

test("mutated data give a finite value or a fault", () => {
  const edit = fc.tuple(
    fc.nat(90),
    fc.nat(3),
    fc.string({ unit: fc.constantFrom(...',; \n".-e019xz('), maxLength: 3 }),
  );
  const original = fc.constantFrom(PLANE, GRID, "date,head (ft)\n2020-01-01,1\n2020-02-01 08:00,2.5");
  const entry = fc.constantFrom({}, { interpolation: "linear" }, { variogram: VARIOGRAM });
  fc.assert(
    fc.property(original, entry, fc.array(edit, { maxLength: 4 }), (start, settings, edits) => {
      const text = edits.reduce((sofar, [at, cut, put]) => sofar.slice(0, at) + put + sofar.slice(at + cut), start);
      try {
        expect(Number.isFinite(read(settings, text, { start: "2020-01-01" }).at(110, 210, 0, 5))).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError || error instanceof ValueFault)) throw error;
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
