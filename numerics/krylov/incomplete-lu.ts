import { listCount } from "../index-lists.js";
import { entryOf, type SparseMatrix } from "../sparse/matrix.js";

// A pivot below this share of the diagonal is round-off, as at the end of a line that nothing holds.
const LEAST_PIVOT = 1e-10;

/** ILU(0): factors with no entries beyond the matrix's own. */
export class IncompleteLu {
  private readonly factors: Float64Array;
  private readonly diagonals: Int32Array;

  constructor(private readonly matrix: SparseMatrix) {
    const { starts, indices, values } = matrix;
    const size = listCount(matrix);
    const factors = values.slice();
    const diagonals = new Int32Array(size);
    const entryAt = new Int32Array(size).fill(-1);
    for (let row = 0; row < size; row++) {
      const diagonal = entryOf(matrix, row, row);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) entryAt[indices[entry]] = entry;
      for (let entry = starts[row]; entry < diagonal; entry++) {
        const pivot = indices[entry];
        const multiple = factors[entry] * factors[diagonals[pivot]];
        factors[entry] = multiple;
        for (let other = diagonals[pivot] + 1; other < starts[pivot + 1]; other++) {
          const place = entryAt[indices[other]];
          if (place >= starts[row]) factors[place] -= multiple * factors[other];
        }
      }
      diagonals[row] = diagonal;
      factors[diagonal] =
        1 / (factors[diagonal] / values[diagonal] > LEAST_PIVOT ? factors[diagonal] : values[diagonal]);
    }
    this.factors = factors;
    this.diagonals = diagonals;
  }

  /** `rightSide` may be `x` itself. */
  solve(rightSide: Float64Array, x: Float64Array): void {
    const { factors, diagonals } = this;
    const { starts, indices } = this.matrix;
    for (let row = 0; row < x.length; row++) {
      let rest = rightSide[row];
      for (let entry = starts[row], end = diagonals[row]; entry < end; entry++)
        rest -= factors[entry] * x[indices[entry]];
      x[row] = rest;
    }
    for (let row = x.length - 1; row >= 0; row--) {
      const diagonal = diagonals[row];
      let rest = x[row];
      for (let entry = starts[row + 1] - 1; entry > diagonal; entry--) rest -= factors[entry] * x[indices[entry]];
      x[row] = rest * factors[diagonal];
    }
  }
}
