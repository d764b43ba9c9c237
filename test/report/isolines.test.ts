import { expect, test } from "vitest";
import { isolines } from "../../src/report/drawing/isolines.js";
import { createSurface } from "../../src/report/drawing/surface.js";
import { grid } from "./meshes.js";

const { x: xs, z: ys, cells } = grid("section", ["triangle"], [40, 20], (u, v) => [2 * u, v]);
const surface = createSurface(xs, ys, cells.indices);
const nodal = (f) => xs.map((x, i) => f(x, ys[i]));
const lengthOf = (line) =>
  line.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - line[i][0], y - line[i][1]), 0);

test("a linear field gives one exact line from edge to edge", () => {
  const lines = isolines(
    surface,
    nodal((x, y) => x + y / 2),
    1.01,
  );
  expect(lines).toHaveLength(1);
  for (const [x, y] of lines[0]) expect(x + y / 2).toBeCloseTo(1.01, 12);
  expect(lengthOf(lines[0])).toBeCloseTo(Math.hypot(1, 0.5), 12);
});

test("a level that passes through nodes still gives one line", () => {
  expect(isolines(surface, xs, 1).map(lengthOf)).toEqual([expect.closeTo(1, 12)]);
});

test("two cones give two closed circles", () => {
  const distance = nodal((x, y) => Math.hypot(Math.abs(x - 1) - 0.5, y - 0.5));
  const lines = isolines(surface, distance, 0.33);
  expect(lines).toHaveLength(2);
  for (const line of lines) {
    expect(line.at(-1)).toEqual(line[0]);
    expect(lengthOf(line) / (2 * Math.PI * 0.33)).toBeCloseTo(1, 2);
  }
});

test("a constant field has none, even at its own level", () => {
  expect(
    isolines(
      surface,
      nodal(() => 3),
      3,
    ),
  ).toEqual([]);
});

test("a line stops where the field has no values", () => {
  const broken = nodal((x, y) => (y === 0.5 ? Number.NaN : x));
  expect(isolines(surface, broken, 1.01).map(lengthOf)).toEqual([expect.closeTo(0.45), expect.closeTo(0.45)]);
});

test("the outline holds the outer edges only", () => {
  expect(surface.outline).toHaveLength(2 * 2 * (40 + 20));
  expect(surface.outline.filter((node) => xs[node] % 2 !== 0 && ys[node] % 1 !== 0)).toEqual([]);
});
