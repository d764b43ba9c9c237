import { createArena } from "../arena.js";

/** A dense matrix, stored column after column. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, values: new Float64Array(rows * columns) };
}

export function fromColumns(rows: number, columns: readonly ArrayLike<number>[]): Matrix {
  const matrix = zeros(rows, columns.length);
  for (const [j, values] of columns.entries()) matrix.values.set(values, j * rows);
  return matrix;
}

/** A view, not a copy. */
export function column({ rows, values }: Matrix, index: number): Float64Array {
  return values.subarray(index * rows, (index + 1) * rows);
}

export function columnsOf(matrix: Matrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, index) => column(matrix, index));
}

export function multiply(left: Matrix, right: Matrix): Matrix {
  const { rows, columns: depth } = left;
  const { columns } = right;
  const { kernels, a, b, c } = createArena("A matrix product", { a: left.values, b: right.values, c: rows * columns });
  kernels.gemm(rows, columns, depth, 1, a.byteOffset, rows, b.byteOffset, depth, c.byteOffset, rows);
  return { rows, columns, values: c.slice() };
}
