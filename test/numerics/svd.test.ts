import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { expect, it } from "vitest";
import { svd } from "../../numerics/dense/svd.js";
import { columnMajor, distance, toOracle } from "../support/measures.js";
import { forAll, randomNumbers, sizes, withSingularValues } from "../support/random.js";

const decompose = (matrix: Matrix) => svd(matrix.rows, matrix.columns, (values) => values.set(columnMajor(matrix)));

it("finds the singular values and left vectors of wide and tall matrices", () => {
  forAll({ rows: sizes(1, 30), columns: sizes(1, 30) }, ({ rows, columns }, random) => {
    const matrix = random.matrix(rows, columns);
    const rank = Math.min(rows, columns);
    const expected = new SingularValueDecomposition(matrix, { autoTranspose: true }).diagonal.slice(0, rank);
    const { singularValues, leftVectors } = decompose(matrix);
    expect(distance(singularValues, expected)).toBeLessThan(1e-13);

    // Uᵀ·U = I and Uᵀ·A·Aᵀ·U = Σ².
    const left = toOracle(leftVectors(rank)).transpose();
    const scaled = left.mmul(matrix);
    expect(left.mmul(left.transpose()).sub(Matrix.eye(rank)).norm()).toBeLessThan(1e-13);
    expect(scaled.mmul(scaled.transpose()).sub(Matrix.diag(expected).pow(2)).norm()).toBeLessThan(1e-11);
  });
});

it("resolves singular values down to 1e-13 of the largest", () => {
  const spectrum = Array.from({ length: 14 }, (_, i) => 10 ** -i);
  const shape = { rows: sizes(14, 150), columns: sizes(14, 150), exponent: sizes(-20, 20) };
  forAll(shape, ({ rows, columns, exponent }, random) => {
    const { matrix, left } = withSingularValues(random, rows, columns, spectrum);
    const { singularValues, leftVectors } = decompose(matrix.mul(10 ** exponent));
    // Rounding the entries moves every singular value by about 1e-16, which is 0.1% of the last.
    const ratios = singularValues.map((value, i) => value / 10 ** exponent / spectrum[i]);
    expect(distance(ratios, Array(14).fill(1))).toBeLessThan(0.01);
    const cosines = toOracle(leftVectors(14)).transpose().mmul(left).abs().diag();
    expect(distance(cosines, Array(14).fill(1))).toBeLessThan(1e-3);
  });
});

it("stops at the rank of a deficient matrix, also when singular values repeat", () => {
  forAll({ rows: sizes(8, 40), columns: sizes(8, 40), rank: sizes(1, 7) }, ({ rows, columns, rank }, random) => {
    const spectrum = [5, 5, 5, 2, 1, 1, 0.5].slice(0, rank);
    const { matrix } = withSingularValues(random, rows, columns, spectrum);
    const { singularValues, leftVectors } = decompose(matrix);
    expect(distance(singularValues, spectrum)).toBeLessThan(1e-13);
    const left = toOracle(leftVectors(rank));
    expect(left.mmul(left.transpose().mmul(matrix)).sub(matrix).norm()).toBeLessThan(1e-13);
  });
});

it("gives the same leading vectors however many are asked for", () => {
  const { leftVectors } = decompose(randomNumbers(1).matrix(12, 7));
  const all = leftVectors(7);
  expect(leftVectors(2).values).toEqual(all.values.slice(0, 24));
});

it.each([
  [5, 3],
  [0, 3],
  [5, 0],
])("finds no singular value in %i × %i zeros", (rows, columns) => {
  expect(svd(rows, columns, () => {}).singularValues).toHaveLength(0);
});
