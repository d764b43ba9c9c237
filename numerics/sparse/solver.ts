import type { LinearSolver } from "../linear-solver.js";
import { type SparseLu, sparseLu } from "./lu.js";
import type { SparseMatrix } from "./matrix.js";
import { dominanceOf, Relaxation } from "./relaxation.js";

// The share of its error that a solve may leave: where one solve is the answer, and where Newton iterates anyway.
const [EXACT, ROUGH] = [1e-14, 0.02];
// Above this size, so few sweeps beat any factors, and no ordering is sought.
const [LARGE, FEW_SWEEPS] = [5000, 4];
// Sweeps that cannot be proved to converge are tried where a factorisation is this dear, and the diagonal not too weak.
const [DEAR_FACTORS, WEAKEST_DIAGONAL] = [40, 3];
// Preparing sweeps is worth about this many iterations.
const SWEEPS_FACTOR_COST = 6;

/**
 * LU, or Gauss–Seidel sweeps where those are cheaper, as for transport in short steps in 3D. If no row's other entries
 * add up to more than q times its diagonal, each sweep shrinks the error by q at least, which gives their number. A solve
 * that need not be exact may also take as many as a trial needed.
 */
export function sparseSolver(
  matrix: SparseMatrix,
  unknowns: Int32Array,
  positions: readonly Float64Array[],
  isExact: boolean,
): LinearSolver {
  let lu: SparseLu | undefined;
  let sweeping: { relaxation: Relaxation; sweeps: number } | undefined;
  let swept = 0;
  const direct = (): SparseLu => {
    lu ??= sparseLu(matrix, unknowns, positions);
    return lu;
  };

  function chooseSweeps(): typeof sweeping {
    const mayTry = (): boolean => !isExact && direct().factorCost > DEAR_FACTORS;
    const dominance = dominanceOf(matrix, unknowns, WEAKEST_DIAGONAL);
    const proven =
      dominance < 1 ? Math.max(1, Math.ceil(Math.log(isExact ? EXACT : ROUGH) / Math.log(dominance))) : Infinity;
    if (proven <= FEW_SWEEPS && unknowns.length > LARGE)
      return { relaxation: new Relaxation(matrix, unknowns), sweeps: proven };
    // Even a sweep over the diagonal alone costs this much.
    if (!(dominance < WEAKEST_DIAGONAL) || (2 * proven * unknowns.length > direct().factorSize && !mayTry()))
      return undefined;
    const relaxation = new Relaxation(matrix, unknowns);
    const affordable = Math.floor(direct().factorSize / relaxation.sweepCost);
    const sweeps = proven > affordable && mayTry() ? relaxation.sweepsFor(ROUGH, affordable) : proven;
    return sweeps <= affordable ? { relaxation, sweeps } : undefined;
  }

  return {
    get factorCost(): number {
      return sweeping ? SWEEPS_FACTOR_COST : direct().factorCost;
    },
    get work(): number {
      return (lu?.work ?? 0) + swept;
    },
    get isIterative(): boolean {
      return sweeping !== undefined;
    },
    factor(): number {
      sweeping = chooseSweeps();
      return sweeping ? -1 : direct().factor();
    },
    solve(rightSide: Float64Array, solution: Float64Array): void {
      if (!sweeping) {
        direct().solve(rightSide, solution);
        return;
      }
      swept += sweeping.sweeps * sweeping.relaxation.sweepCost;
      sweeping.relaxation.solve(rightSide, solution, sweeping.sweeps);
    },
  };
}
