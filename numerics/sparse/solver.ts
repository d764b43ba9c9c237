import { positionsOf } from "../index-lists.js";
import type { LinearSolver } from "../linear-solver.js";
import { sparseLu } from "./lu.js";
import type { SparseMatrix } from "./matrix.js";

// A multiplication costs this much more in a sweep, which reads through indices, than in a solve with dense fronts.
const SWEEP_COST = 2;

/**
 * LU, or Gauss–Seidel sweeps where those are cheaper, as for transport in short steps in 3D. If no row's other entries
 * add up to more than q times its diagonal, each sweep shrinks the error by q at least. So the number of sweeps that
 * leaves no more than the share `accuracy` of it is known beforehand.
 */
export function sparseSolver(
  matrix: SparseMatrix,
  unknowns: Int32Array,
  positions: readonly Float64Array[],
  accuracy: number,
): LinearSolver {
  const lu = sparseLu(matrix, unknowns, positions);
  const places = positionsOf(unknowns, matrix.starts.length - 1);
  let relaxation: Relaxation | undefined;
  let swept = 0;
  return {
    factorCost: lu.factorCost,
    get work(): number {
      return lu.work + swept;
    },
    get isIterative(): boolean {
      return relaxation !== undefined;
    },
    factor(): number {
      relaxation = relaxationOf(matrix, unknowns, places, accuracy, lu.factorSize);
      return relaxation ? -1 : lu.factor();
    },
    solve(rightSide: Float64Array, solution: Float64Array): void {
      swept += relaxation?.cost ?? 0;
      (relaxation ?? lu).solve(rightSide, solution);
    },
  };
}

interface Relaxation extends Pick<LinearSolver, "solve"> {
  readonly cost: number;
}

/** Undefined unless a solve is sure to cost less than `affordable`. */
function relaxationOf(
  matrix: SparseMatrix,
  unknowns: Int32Array,
  places: Int32Array,
  accuracy: number,
  affordable: number,
): Relaxation | undefined {
  const size = unknowns.length;
  const reciprocals = new Float64Array(size);
  const starts = new Int32Array(size + 1);
  const isCoupling = (row: number, entry: number): boolean =>
    matrix.values[entry] !== 0 && matrix.indices[entry] !== row && places[matrix.indices[entry]] >= 0;
  let dominance = 0;
  for (let i = 0; i < size; i++) {
    const row = unknowns[i];
    let others = 0;
    starts[i + 1] = starts[i];
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      if (matrix.indices[entry] === row) reciprocals[i] = 1 / matrix.values[entry];
      if (!isCoupling(row, entry)) continue;
      others += Math.abs(matrix.values[entry]);
      starts[i + 1]++;
    }
    dominance = Math.max(dominance, others * Math.abs(reciprocals[i]));
    if (!(dominance < 1)) return undefined;
  }
  const sweeps = Math.max(1, Math.ceil(Math.log(accuracy) / Math.log(dominance)));
  const cost = SWEEP_COST * sweeps * (starts[size] + size);
  if (cost >= affordable) return undefined;

  const columns = new Int32Array(starts[size]);
  const values = new Float64Array(starts[size]);
  for (let i = 0, next = 0; i < size; i++) {
    for (let entry = matrix.starts[unknowns[i]]; entry < matrix.starts[unknowns[i] + 1]; entry++) {
      if (!isCoupling(unknowns[i], entry)) continue;
      columns[next] = places[matrix.indices[entry]];
      values[next++] = matrix.values[entry];
    }
  }
  const x = new Float64Array(size);
  return {
    cost,
    solve(rightSide: Float64Array, solution: Float64Array): void {
      x.fill(0);
      for (let sweep = 0; sweep < sweeps; sweep++) {
        for (let i = 0, entry = 0; i < size; i++) {
          let rest = rightSide[unknowns[i]];
          for (const end = starts[i + 1]; entry < end; entry++) rest -= values[entry] * x[columns[entry]];
          x[i] = rest * reciprocals[i];
        }
      }
      for (let i = 0; i < size; i++) solution[unknowns[i]] = x[i];
    },
  };
}
