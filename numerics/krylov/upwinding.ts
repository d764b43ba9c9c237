import { listCount } from "../index-lists.js";
import { entryOf, type SparseMatrix } from "../sparse/matrix.js";

/** aⱼᵢ, for the entry aᵢⱼ of a row i. */
export function mirrorOf(matrix: SparseMatrix, row: number, entry: number): number {
  const mirror = entryOf(matrix, matrix.indices[entry], row);
  return matrix.indices[mirror] === row ? matrix.values[mirror] : 0;
}

/**
 * The nearest matrix whose incomplete factors are sure to be stable: each link gets just enough diffusion that neither
 * of its entries is positive, and no diagonal is less than the rest of its row. `skew` is the largest share by which
 * a row of the given matrix differs from its column.
 */
export function upwinded(matrix: SparseMatrix): SparseMatrix & { readonly skew: number } {
  const { starts, indices } = matrix;
  const values = matrix.values.slice();
  let skew = 0;
  for (let row = 0; row < listCount(matrix); row++) {
    let [diagonal, added, others, difference] = [0, 0, 0, 0];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (indices[entry] === row) {
        diagonal = entry;
        continue;
      }
      const mirror = mirrorOf(matrix, row, entry);
      const diffusion = Math.max(0, values[entry], mirror);
      difference += Math.abs(values[entry] - mirror);
      values[entry] -= diffusion;
      added += diffusion;
      others -= values[entry];
    }
    values[diagonal] = Math.max(values[diagonal] + added, others) || 1;
    skew = Math.max(skew, difference / values[diagonal]);
  }
  return { starts, indices, values, skew };
}
