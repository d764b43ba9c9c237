import { createArena } from "../arena.js";
import type { LinearSolver } from "../linear-solver.js";
import { type FrontPlan, planFronts } from "./front-plan.js";
import type { SparseMatrix } from "./matrix.js";

// A multiplication costs this much less in a factorisation, which runs from cache, than in a solve.
const CACHE_ADVANTAGE = 3;

export interface SparseLu extends LinearSolver {
  /** The multiplications of one solve. */
  readonly factorSize: number;
  readonly work: number;
}

export function factorCostOf({ multiplications, factorSize }: FrontPlan): number {
  return 4 + multiplications / (CACHE_ADVANTAGE * (factorSize || 1));
}

export function factorBytes({ factorSize, stackSize, largestFront }: FrontPlan): number {
  return 8 * (factorSize + stackSize + 2 * largestFront ** 2);
}

/** Multifrontal LU, analysed once. Rows are exchanged within a front's pivots only. */
export function sparseLu(
  matrix: SparseMatrix,
  unknowns: Int32Array,
  positions: readonly Float64Array[] = [],
  plan: FrontPlan = planFronts(matrix, unknowns, positions),
): SparseLu {
  const { order, sources, frontCount, factorSize, multiplications } = plan;
  const { kernels, fronts, remaining, inParent, places, values, factors, stack, work, pivots, x } = createArena(
    `The sparse factorisation of ${unknowns.length} unknowns`,
    {
      fronts: plan.fronts,
      remaining: plan.remaining,
      inParent: plan.inParent,
      places: plan.places,
      values: sources.length,
      factors: plan.factorSize,
      stack: plan.stackSize,
      work: 2 * plan.largestFront ** 2,
      pivots: new Int32Array(plan.largestFront),
      x: unknowns.length,
    },
  );
  let done = 0;
  return {
    factorSize,
    get work(): number {
      return done;
    },
    factorCost: factorCostOf(plan),
    factor(): number {
      done += 4 * factorSize + multiplications / CACHE_ADVANTAGE;
      for (let i = 0; i < sources.length; i++) values[i] = matrix.values[sources[i]];
      const failure = kernels.factorFronts(
        frontCount,
        fronts.byteOffset,
        inParent.byteOffset,
        places.byteOffset,
        values.byteOffset,
        factors.byteOffset,
        stack.byteOffset,
        work.byteOffset,
        pivots.byteOffset,
      );
      return failure === 0 ? -1 : order[failure - 1];
    },
    solve(rightSide: Float64Array, solution: Float64Array): void {
      done += factorSize;
      for (let i = 0; i < order.length; i++) x[i] = rightSide[order[i]];
      kernels.solveFronts(
        frontCount,
        fronts.byteOffset,
        remaining.byteOffset,
        factors.byteOffset,
        x.byteOffset,
        work.byteOffset,
      );
      for (let i = 0; i < order.length; i++) solution[order[i]] = x[i];
    },
  };
}
