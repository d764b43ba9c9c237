import { listCount, range } from "../index-lists.js";
import { sparseLu } from "../sparse/lu.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { prolongationOf } from "./aggregation.js";
import { multiply, productOf, transposed } from "./algebra.js";
import { IncompleteLu } from "./incomplete-lu.js";
import { upwinded } from "./upwinding.js";

const COARSEST = 1500;
// Beyond this, the coarse equations of central advection could be singular, so the whole cycle works on upwinded ones.
const NEARLY_SYMMETRIC = 0.1;
// Coarser matrices spread their weight over more links, so the threshold of a strong one falls.
const [FIRST_THRESHOLD, THRESHOLD_FALL] = [0.08, 0.5];

/** A fixed linear map that is close to a matrix's inverse. */
export interface Preconditioner {
  /** The multiplications of one solve. */
  readonly cost: number;
  solve(rightSide: Float64Array, x: Float64Array): void;
}

/** One V-cycle of algebraic multigrid, with ILU(0) before and after the coarse correction. */
export function multigrid(given: SparseMatrix, threshold: number = FIRST_THRESHOLD): Preconditioner {
  const stable = upwinded(given);
  const matrix = stable.skew > NEARLY_SYMMETRIC ? stable : given;
  const size = listCount(matrix);
  const entries = matrix.values.length;
  if (size <= COARSEST) {
    const lu = sparseLu(matrix, range(0, size));
    if (lu.factor() < 0) return { cost: lu.factorSize, solve: lu.solve };
  }
  const smoother = new IncompleteLu(stable);
  const up = prolongationOf(matrix, threshold);
  if (up.columns === 0 || size <= COARSEST) return { cost: entries, solve: (b, x) => smoother.solve(b, x) };
  const down = transposed(up, up.columns);
  const coarse = multigrid(productOf(down, productOf(matrix, up, up.columns), up.columns), THRESHOLD_FALL * threshold);
  const [rest, coarseRest, correction] = [size, up.columns, up.columns].map((length) => new Float64Array(length));
  return {
    cost: 4 * entries + 2 * up.values.length + coarse.cost,
    solve(rightSide: Float64Array, x: Float64Array): void {
      smoother.solve(rightSide, x);
      multiply(matrix, x, -1, rightSide, rest);
      multiply(down, rest, 1, undefined, coarseRest);
      coarse.solve(coarseRest, correction);
      multiply(up, correction, 1, x, x);
      multiply(matrix, x, -1, rightSide, rest);
      smoother.solve(rest, rest);
      for (let i = 0; i < size; i++) x[i] += rest[i];
    },
  };
}
