import { createArena } from "../arena.js";
import type { Kernels } from "../kernels.js";
import type { Matrix } from "./matrix.js";

/** A·B. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  const { kernels, left, right, result } = operands(a, b, a.rows);
  kernels.gemm(a.rows, b.columns, b.rows, 1, left, a.rows, right, b.rows, result.byteOffset, a.rows);
  return { rows: a.rows, columns: b.columns, values: result.slice() };
}

/** Aᵀ·B. */
export function multiplyTransposed(a: Matrix, b: Matrix): Matrix {
  const { kernels, left, right, result } = operands(a, b, a.columns);
  kernels.gemmTransposed(a.columns, b.columns, b.rows, left, a.rows, right, b.rows, result.byteOffset, a.columns);
  return { rows: a.columns, columns: b.columns, values: result.slice() };
}

function operands(
  a: Matrix,
  b: Matrix,
  rows: number,
): { kernels: Kernels; left: number; right: number; result: Float64Array } {
  const { kernels, left, right, result } = createArena("A matrix product", {
    left: a.values,
    right: b.values,
    result: rows * b.columns,
  });
  return { kernels, left: left.byteOffset, right: right.byteOffset, result };
}
