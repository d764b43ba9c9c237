import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { denseLu } from "../../numerics/dense/lu.js";
import { indexLists, range } from "../../numerics/index-lists.js";
import type { LinearSolver } from "../../numerics/linear-solver.js";
import { sparseLu } from "../../numerics/sparse/lu.js";
import { distance } from "../support/measures.js";
import { forAll, type Random, sizes, withSingularValues } from "../support/random.js";

const UNTOUCHED = 7;

/** Solves for `unknowns`, and leaves the others alone. */
function expectSolves(solver: LinearSolver, matrix: Matrix, unknowns: Int32Array, random: Random) {
  const rightSide = random.vector(matrix.rows);
  const chosen = [...unknowns];
  const oracle = solve(matrix.selection(chosen, chosen), Matrix.columnVector(chosen.map((i) => rightSide[i])));
  const expected = new Float64Array(matrix.rows).fill(UNTOUCHED);
  const solution = expected.slice();
  for (const [k, unknown] of chosen.entries()) expected[unknown] = oracle.get(k, 0);
  expect(solver.factor()).toBe(-1);
  solver.solve(rightSide, solution);
  expect(distance(solution, expected)).toBeLessThan(1e-11);
}

const someOf = (size: number, random: Random) => range(0, size).filter((i) => i === 0 || random.next() > -0.6);
const dense = (matrix: Matrix, unknowns = range(0, matrix.rows)) =>
  denseLu(Float64Array.from(matrix.to1DArray()), matrix.rows, unknowns);

function compressed(matrix: Matrix) {
  const rows = matrix.to2DArray();
  const columns = rows.map((row, i) => [...row.keys()].filter((j) => j === i || row[j] !== 0));
  return {
    ...indexLists(columns),
    values: Float64Array.from(columns.flatMap((list, i) => list.map((j) => rows[i][j]))),
  };
}

/** Diagonally dominant and unsymmetric, with entries only between unknowns that are equal modulo `parts`. */
function randomSparse(size: number, perRow: number, parts: number, random: Random) {
  const matrix = Matrix.eye(size, size, perRow + 1);
  for (let entry = 0; entry < size * perRow; entry++) {
    const [i, j] = [entry % size, random.below(size)];
    if (i !== j && (i - j) % parts === 0) matrix.set(i, j, random.next());
  }
  return matrix;
}

describe("dense LU", () => {
  it("solves systems that need row exchanges", () => {
    forAll({ size: sizes(1, 50) }, ({ size }, random) => {
      const spectrum = Array.from({ length: size }, (_, i) => 1 + i);
      const { matrix } = withSingularValues(random, size, size, spectrum);
      expectSolves(dense(matrix), matrix, range(0, size), random);
      const reversal = Matrix.eye(size).flipRows();
      expectSolves(dense(reversal), reversal, range(0, size), random);
    });
  });

  it("solves for a subset of the unknowns", () => {
    forAll({ size: sizes(1, 30) }, ({ size }, random) => {
      const matrix = random.matrix(size, size).add(Matrix.eye(size, size, size + 1));
      const unknowns = someOf(size, random);
      expectSolves(dense(matrix, unknowns), matrix, unknowns, random);
    });
  });
});

describe("sparse LU", () => {
  const shape = { size: sizes(1, 120), perRow: sizes(0, 8), parts: sizes(1, 4), axes: sizes(0, 3) };

  it("solves random patterns, connected or not, with or without positions", () => {
    forAll(shape, ({ size, perRow, parts, axes }, random) => {
      const matrix = randomSparse(size, perRow, parts, random);
      const unknowns = someOf(size, random);
      // Rounded, so that many unknowns share a position.
      const positions = Array.from({ length: axes }, () => random.vector(size).map((value) => Math.round(3 * value)));
      expectSolves(sparseLu(compressed(matrix), unknowns, positions), matrix, unknowns, random);
    });
  });

  it.each([
    ["chain", (i: number) => [i - 1]],
    ["star", () => [0]],
    ["grid", (i: number) => [i - 15, i % 15 === 0 ? -1 : i - 1]],
    ["clique", (i: number) => [...range(0, i)]],
  ])("solves a %s, and again after its values change", (_name, earlierNeighbours) => {
    const property = (_shape: object, random: Random) => {
      const size = 180;
      const matrix = Matrix.eye(size, size, 30);
      for (let i = 1; i < size; i++) {
        for (const j of earlierNeighbours(i)) if (j >= 0) matrix.set(i, j, random.next()).set(j, i, random.next());
      }
      const sparse = compressed(matrix);
      const solver = sparseLu(sparse, range(0, size));
      expectSolves(solver, matrix, range(0, size), random);
      sparse.values.set(compressed(matrix.transpose()).values);
      expectSolves(solver, matrix.transpose(), range(0, size), random);
    };
    forAll({}, property, 2);
  });

  it("exchanges rows within a front", () => {
    const solver = sparseLu(compressed(Matrix.eye(4).flipRows()), range(0, 4));
    const solution = new Float64Array(4);
    expect(solver.factor()).toBe(-1);
    solver.solve(Float64Array.of(1, 2, 3, 4), solution);
    expect([...solution]).toEqual([4, 3, 2, 1]);
  });
});

it.each([
  ["dense", dense],
  ["sparse", (matrix: Matrix, unknowns: Int32Array) => sparseLu(compressed(matrix), unknowns)],
])("%s LU names the unknown at which a matrix is singular or not finite", (_name, create) => {
  forAll({ size: sizes(1, 70), diagonal: fc.constantFrom(0, Number.NaN, Infinity) }, ({ size, diagonal }, random) => {
    const matrix = randomSparse(size, 3, 1, random);
    const unknowns = someOf(size, random);
    const culprit = unknowns[random.below(unknowns.length)];
    matrix.setColumn(culprit, Array(size).fill(0)).set(culprit, culprit, diagonal);
    expect(create(matrix, unknowns).factor()).toBe(culprit);
  });
});
