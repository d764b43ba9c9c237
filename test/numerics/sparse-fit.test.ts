import { Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { sparseFit } from "../../numerics/dense/sparse-fit.js";
import { columnMajor, largest } from "../support/measures.js";
import { forAll, randomNumbers, sizes } from "../support/random.js";

function fitted(matrix: Matrix, target: Matrix, tolerance: number, most = matrix.columns) {
  const fit = sparseFit(matrix.rows, matrix.columns, tolerance, most, (values, wanted) => {
    values.set(columnMajor(matrix));
    wanted.set(columnMajor(target));
  });
  const weights = Matrix.zeros(matrix.columns, 1);
  for (const [i, column] of fit.columns.entries()) weights.set(column, 0, fit.weights[i]);
  const residual = Matrix.sub(target, matrix.mmul(weights));
  expect(fit.weights.every((weight) => weight > 0)).toBe(true);
  expect(new Set(fit.columns).size).toBe(fit.columns.length);
  expect(fit.misfit).toBeCloseTo(residual.norm() / (target.norm() || 1), 10);
  return { ...fit, residual };
}

const sumOfColumns = (matrix: Matrix) => Matrix.columnVector(matrix.sum("row"));

it("meets its tolerance on the sum of all columns, with no more of them than rows", () => {
  forAll({ rows: sizes(1, 25), columns: sizes(30, 250), digits: sizes(1, 8) }, ({ rows, columns, digits }, random) => {
    const matrix = random.matrix(rows, columns);
    const fit = fitted(matrix, sumOfColumns(matrix), 10 ** -digits);
    expect(fit.misfit).toBeLessThanOrEqual(10 ** -digits);
    expect(fit.columns.length).toBeLessThanOrEqual(rows);
  });
});

it("reaches the Karush–Kuhn–Tucker conditions where no positive weights fit", () => {
  forAll({ rows: sizes(20, 40), columns: sizes(1, 20) }, ({ rows, columns }, random) => {
    const matrix = random.matrix(rows, columns);
    const fit = fitted(matrix, random.matrix(rows, 1), 0, columns + 1);
    const gains = matrix.transpose().mmul(fit.residual).to1DArray();
    expect(Math.max(...gains)).toBeLessThan(1e-10);
    expect(largest(Array.from(fit.columns, (column) => gains[column]))).toBeLessThan(1e-10);
  });
});

it("stops at a loose tolerance, or at its limit of columns", () => {
  const matrix = randomNumbers(2).matrix(40, 200);
  const target = sumOfColumns(matrix);
  expect(fitted(matrix, target, 0.3).columns.length).toBeLessThan(20);
  expect(fitted(matrix, target, 1e-9, 5).columns).toHaveLength(5);
});

it("passes over empty and repeated columns, and takes none for a target of 0", () => {
  const matrix = Matrix.from1DArray(2, 4, [0, 1, 1, 0, 0, 0, 0, 2]);
  expect([...fitted(matrix, sumOfColumns(matrix), 1e-12).weights].sort()).toEqual([1, 2]);
  expect(fitted(matrix, Matrix.zeros(2, 1), 0.1).columns).toHaveLength(0);
});
