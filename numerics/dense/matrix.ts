/** A dense matrix, stored column after column. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, values: new Float64Array(rows * columns) };
}

/** A view, not a copy. */
export function column({ rows, values }: Matrix, index: number): Float64Array {
  return values.subarray(index * rows, (index + 1) * rows);
}

export function columnsOf(matrix: Matrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, index) => column(matrix, index));
}
