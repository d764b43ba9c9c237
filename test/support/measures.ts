import { Matrix } from "ml-matrix";
import type { Matrix as Dense } from "../../numerics/dense/matrix.js";

/** NaN if any value is, so that no bound is met. */
export function largest(values: ArrayLike<number>) {
  if (values.length === 0) return 0;
  return Array.from(values, Math.abs).reduce((a, b) => Math.max(a, b));
}

export function distance(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  if (actual.length !== expected.length) throw new Error(`${actual.length} values, expected ${expected.length}`);
  return largest(Array.from(actual, (value, i) => value - expected[i]));
}

export const sum = (values: ArrayLike<number>) => Array.from(values).reduce((a, b) => a + b, 0);

/** The orders of convergence shown by errors whose step halves from one to the next. */
export const orders = (errors: number[]) => errors.slice(1).map((error, i) => Math.log2(errors[i] / error));

export const columnMajor = (matrix: Matrix) => Float64Array.from(matrix.transpose().to1DArray());

export const toOracle = ({ rows, columns, values }: Dense) =>
  Matrix.from1DArray(columns, rows, Array.from(values)).transpose();

/** Marks a value that the manual quotes. It is printed when HALOCLINE_FIGURES is set. */
export function figure(label: string, value: number) {
  if (process.env.HALOCLINE_FIGURES) console.info(`figure: ${label}: ${value.toPrecision(3)}`);
  return value;
}
