import { expect, test } from "vitest";
import { indexLists, range } from "../../numerics/index-lists.js";
import { sparseSolver } from "../../numerics/sparse/solver.js";

const SIDE = 16;
const SIZE = SIDE ** 3;

/** Central advection and diffusion on a periodic cube, with `storage` on the diagonal. */
function cube(storage, advection) {
  const rows = Array.from(range(0, SIZE), (node) => {
    const neighbours = [1, SIDE, SIDE ** 2].flatMap((stride) => {
      const at = Math.floor(node / stride) % SIDE;
      return [1, -1].map((way) => [node + (((at + way + SIDE) % SIDE) - at) * stride, way * advection - 1]);
    });
    return [[node, storage + 6], ...neighbours].sort(([a], [b]) => a - b);
  });
  const values = Float64Array.from(rows.flat(), ([, value]) => value);
  return { rows, matrix: { ...indexLists(rows.map((row) => row.map(([column]) => column))), values } };
}

test.each([
  ["sweeps to round-off where the diagonal is strong", 2000, 1, true, true, 1e-13],
  ["factorises where it is weak", 0.01, 0, true, false, 1e-11],
  ["factorises where sweeps would be slow, even for a rough solve", 0.01, 0, false, false, 1e-11],
  ["sweeps roughly where only a trial shows that a few will do", 10, 2.5, false, true, 0.05],
  ["never relies on a trial for an exact solve", 10, 2.5, true, false, 1e-13],
])("the solver %s", (_, storage, advection, isExact, sweeps, error) => {
  const { rows, matrix } = cube(storage, advection);
  // The last unknowns are not solved for, and must be neither read nor written.
  const free = range(0, SIZE - 5);
  const wanted = Float64Array.from(range(0, SIZE), (i) => (i < free.length ? Math.sin(i) : 0));
  const rightSide = Float64Array.from(rows, (row, i) =>
    i < free.length ? row.reduce((sum, [j, value]) => sum + value * wanted[j], 0) : Number.NaN,
  );
  const solver = sparseSolver(matrix, free, { positions: [], blocks: [{ end: SIZE, scale: 1 }] }, isExact);
  const solution = new Float64Array(SIZE);
  expect(solver.factor()).toBe(-1);
  solver.solve(rightSide, solution);
  expect(solver.isIterative).toBe(sweeps);
  expect(Math.max(...solution.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThan(error);
});
