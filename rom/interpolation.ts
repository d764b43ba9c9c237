import { columnsOf, type Matrix } from "../numerics/dense/matrix.js";

/** Finds the coefficients of a vector in some span from a few of its entries. */
export interface Interpolation {
  readonly rows: Int32Array;
  /** For each of `rows`, what a unit there adds to each coefficient. */
  readonly effects: readonly Float64Array[];
}

/** Discrete empirical interpolation (Chaturantabut and Sorensen 2010), by Gauss–Jordan elimination on the columns. */
export function interpolationOf(vectors: Matrix): Interpolation {
  const columns = columnsOf(vectors).map((column) => column.slice());
  const effects = columns.map((_, j) => new Float64Array(columns.length).with(j, 1));
  const rows = new Int32Array(columns.length);
  for (const [j, column] of columns.entries()) {
    rows[j] = column.reduce((best, value, i) => (Math.abs(value) > Math.abs(column[best]) ? i : best), 0);
    const pivot = column[rows[j]];
    for (const vector of [column, effects[j]]) for (let i = 0; i < vector.length; i++) vector[i] /= pivot;
    for (const [k, other] of columns.entries()) {
      const share = k === j ? 0 : other[rows[j]];
      for (let i = 0; i < other.length; i++) other[i] -= share * column[i];
      for (let i = 0; i < rows.length; i++) effects[k][i] -= share * effects[j][i];
    }
  }
  return { rows, effects };
}
