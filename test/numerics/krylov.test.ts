import { expect, test } from "vitest";
import { indexLists, range } from "../../numerics/index-lists.js";
import { Krylov } from "../../numerics/krylov/krylov.js";
import { distance, figure } from "../support/measures.js";
import { randomNumbers } from "../support/random.js";

/** Rows of a cube that is held at its first face. A link conducts `conductance(axis, layer)`, and carries `flow` along x. */
function cube(side, conductance, { flow = 0, storage = 0, first = 0 } = {}) {
  return Array.from(range(0, side ** 3), (node) => {
    const layer = Math.floor(node / side ** 2);
    const row = [[first + node, storage + (node % side === 0 ? conductance(0, layer) : 0)]];
    for (const [axis, stride] of [1, side, side ** 2].entries()) {
      for (const way of [-1, 1]) {
        const at = (Math.floor(node / stride) % side) + way;
        if (at < 0 || at === side) continue;
        const link = conductance(axis, axis === 2 ? Math.max(layer, at) : layer) - (axis === 0 ? way * flow : 0);
        row[0][1] += link;
        row.push([first + node + way * stride, -link]);
      }
    }
    return row;
  });
}

/** Solves for a known solution, without the last three unknowns. Returns the error, and the work per entry. */
function solved(rows, scales = [1]) {
  const sorted = rows.map((row) => row.toSorted(([a], [b]) => a - b));
  const values = Float64Array.from(sorted.flat(), ([, value]) => value);
  const matrix = { ...indexLists(sorted.map((row) => row.map(([column]) => column))), values };
  const free = range(0, rows.length - 3);
  const scaleAt = (i) => scales[Math.floor((i * scales.length) / rows.length)];
  const wanted = randomNumbers(2)
    .vector(rows.length)
    .map((value, i) => (i < free.length ? scaleAt(i) * (1 + value) : 0));
  const rightSide = Float64Array.from(rows, (row, i) =>
    i < free.length ? row.reduce((sum, [j, value]) => sum + value * wanted[j], 0) : Number.NaN,
  );
  const blocks = scales.map((scale, field) => ({ scale, end: ((field + 1) * rows.length) / scales.length }));
  const krylov = new Krylov(matrix, free, blocks);
  const solution = new Float64Array(rows.length);
  krylov.prepare();
  expect(krylov.solve(rightSide, solution, 1e-10)).toBeLessThanOrEqual(1e-10);
  const [found, exact] = [solution, wanted].map((vector) => vector.map((value, i) => value / scaleAt(i)));
  return { error: distance(found, exact), work: figure("work per entry", krylov.work / values.length) };
}

test.each([
  ["a uniform aquifer", () => 1, {}],
  [
    "flat cells in layers that differ by 1e5",
    (axis, layer) => (axis === 2 ? 300 : 1) * (layer % 5 === 2 ? 1e-5 : 1),
    {},
  ],
  ["central advection at a Péclet number of 6", () => 1, { flow: 3, storage: 0.3 }],
])("eight times the unknowns need little more work each, in %s", (_, conductance, options) => {
  const [small, large] = [16, 32].map((side) => solved(cube(side, conductance, options)));
  expect(Math.max(small.error, large.error)).toBeLessThan(1e-6);
  expect(large.work / small.work).toBeLessThan(1.7);
});

test("two coupled fields are each found to their own scale", () => {
  const size = 14 ** 3;
  const flow = cube(14, () => 1).map((row, node) => [...row, [size + node, 1e-7]]);
  const transport = cube(14, () => 1e-12, { storage: 1e-12, first: size }).map((row, node) => [...row, [node, -1e-6]]);
  expect(solved([...flow, ...transport], [1e-3, 1e3]).error).toBeLessThan(1e-7);
});
