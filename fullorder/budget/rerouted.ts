import { type IndexLists, longestList } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";

/** A term with as many rows in every cell, added to other `equations`: row k is `sign` times the term's row picks[k]. */
export function rerouted(term: Term, equations: IndexLists, picks: readonly number[], sign: 1 | -1 = 1): Term {
  const { starts } = term.unknowns;
  const local = new Float64Array(Math.max(1, longestList(term.unknowns)) * longestList(term.equations));
  return {
    ...term,
    equations,
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      term.residual(cell, values, time, local);
      for (let row = 0; row < picks.length; row++) out[row] = sign * local[picks[row]];
    },
    jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const width = starts[cell + 1] - starts[cell];
      term.jacobian(cell, values, time, local);
      for (let row = 0; row < picks.length; row++)
        for (let k = 0; k < width; k++) out[row * width + k] = sign * local[picks[row] * width + k];
    },
  };
}
