import { listCount, longestList } from "../index-lists.js";
import { factorAt, type Term } from "../problem.js";
import { entryOf, type SparseMatrix } from "../sparse/matrix.js";

/** Gathers, evaluates and scatters the cells of one term, without its `factor`. */
export class CellLoop {
  private readonly values: Float64Array;
  private readonly local: Float64Array;

  constructor(readonly term: Term) {
    const width = longestList(term.unknowns);
    this.values = new Float64Array(width);
    this.local = new Float64Array(longestList(term.equations) * Math.max(1, width));
  }

  addResidual(state: Float64Array, time: number, weight: number, out: Float64Array, cells?: Int32Array): void {
    const { term, values, local } = this;
    const { starts, indices } = term.equations;
    const { starts: firsts, indices: unknowns } = term.unknowns;
    const count = cells ? cells.length : listCount(term.equations);
    for (let i = 0; i < count; i++) {
      const cell = cells ? cells[i] : i;
      for (let entry = firsts[cell], end = firsts[cell + 1], k = 0; entry < end; entry++)
        values[k++] = state[unknowns[entry]];
      term.residual(cell, values, time, local);
      for (let entry = starts[cell], end = starts[cell + 1], k = 0; entry < end; entry++) {
        out[indices[entry]] += weight * local[k++];
      }
    }
  }

  addJacobian(state: Float64Array, time: number, weight: number, matrix: SparseMatrix): void {
    const { term, values, local } = this;
    const { equations, unknowns } = term;
    for (let cell = 0; cell < listCount(equations); cell++) {
      this.gather(cell, state);
      term.jacobian(cell, values, time, local);
      let k = 0;
      for (let row = equations.starts[cell]; row < equations.starts[cell + 1]; row++) {
        for (let column = unknowns.starts[cell]; column < unknowns.starts[cell + 1]; column++) {
          matrix.values[entryOf(matrix, equations.indices[row], unknowns.indices[column])] += weight * local[k++];
        }
      }
    }
  }

  private gather(cell: number, state: Float64Array): void {
    const { starts, indices } = this.term.unknowns;
    const { values } = this;
    for (let entry = starts[cell], end = starts[cell + 1], k = 0; entry < end; entry++)
      values[k++] = state[indices[entry]];
  }
}

/** What multiplies a term in storageWeight·storage + fluxWeight·flux. */
export function termWeight(
  term: Pick<Term, "role" | "factor">,
  time: number,
  storageWeight: number,
  fluxWeight: number,
): number {
  const weight = term.role === "storage" ? storageWeight : fluxWeight;
  return weight === 0 ? 0 : weight * factorAt(term.factor, time);
}
