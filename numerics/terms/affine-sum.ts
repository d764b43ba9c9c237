import { createArena } from "../arena.js";
import type { IndexLists } from "../index-lists.js";
import { factorAt, type Term } from "../problem.js";
import { withoutZeros } from "../sparse/matrix.js";
import { CellLoop } from "./cell-loop.js";

/** Constant and linear terms, assembled once. */
export interface AffineSum {
  /** On the pattern that was given. */
  readonly jacobianValues: Float64Array;
  addTo(state: Float64Array, weight: number, out: Float64Array): void;
}

/** The sum is r(u₀) + A·(u − u₀), not r(0) + A·u: a head of 1400 m would otherwise cost four digits. */
export function affineSum(terms: readonly Term[], pattern: IndexLists, reference: Float64Array): AffineSum {
  const size = reference.length;
  const matrix = { ...pattern, values: new Float64Array(pattern.indices.length) };
  const atReference = new Float64Array(size);
  for (const loop of terms.map((term) => new CellLoop(term))) {
    loop.addResidual(reference, 0, factorAt(loop.term.factor, 0), atReference);
    loop.addJacobian(reference, 0, factorAt(loop.term.factor, 0), matrix);
  }
  const { kernels, starts, indices, values, change, sum } = createArena("The linear terms", {
    ...withoutZeros(matrix),
    change: size,
    sum: size,
  });
  return {
    jacobianValues: matrix.values,
    addTo(state: Float64Array, weight: number, out: Float64Array): void {
      if (weight === 0) return;
      for (let i = 0; i < size; i++) change[i] = state[i] - reference[i];
      sum.set(atReference);
      kernels.sparseProduct(
        size,
        starts.byteOffset,
        indices.byteOffset,
        values.byteOffset,
        change.byteOffset,
        sum.byteOffset,
      );
      for (let i = 0; i < size; i++) out[i] += weight * sum[i];
    },
  };
}
