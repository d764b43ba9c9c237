import type { DenseSolver } from "../numerics/dense/lu.js";
import { added, dot } from "../numerics/dense/vector.js";
import type { LinearSolver } from "../numerics/linear-solver.js";
import { fieldStarts } from "../numerics/problem.js";
import type { System } from "../numerics/system.js";

// Moves below this share of the fields' scales show only round-off.
const SHORTEST_MOVE = 1e-9;

export interface DenseSystem extends System {
  createSolver(unknowns: Int32Array): DenseSolver;
}

interface Visit {
  readonly state: Float64Array;
  readonly residual: Float64Array;
}

/**
 * Keeps a small system's factors fresh with the secants that one step's iterations reveal, for a system whose Jacobian
 * is dear. They are applied when the next step begins, so that Newton still judges each step with one fixed matrix.
 */
export function withSecants(system: DenseSystem): System {
  const starts = fieldStarts(system.fields);
  const weights = system.initial.map((_, i) => system.fields[starts.findLastIndex((start) => start <= i)].scale ** -2);
  let solver: DenseSolver | undefined;
  let visits: Visit[] = [];
  let [visitTime, visitWeight] = [Number.NaN, Number.NaN];

  function learn(): void {
    for (let k = 1; k < visits.length; k++) {
      const [before, after] = [visits[k - 1], visits[k]];
      const move = added(after.state, -1, before.state);
      const weighted = move.map((value, i) => value * weights[i]);
      if (!(dot(move, weighted) > SHORTEST_MOVE ** 2)) continue;
      solver?.learn(move, added(after.residual, -1, before.residual), weighted);
    }
    visits = [];
  }

  return {
    ...system,
    evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void {
      system.evaluate(state, time, storageWeight, fluxWeight, out);
      if (fluxWeight !== 1) return;
      if (time !== visitTime || storageWeight !== visitWeight) learn();
      [visitTime, visitWeight] = [time, storageWeight];
      visits.push({ state: state.slice(), residual: out.slice() });
    },
    linearize(state: Float64Array, time: number, storageWeight: number): void {
      visits = [];
      system.linearize(state, time, storageWeight);
    },
    createSolver(unknowns: Int32Array): LinearSolver {
      const made = system.createSolver(unknowns);
      // Picard's sweeps solve for one field at a time, of which a secant says nothing.
      if (unknowns.length === system.free.length) solver = made;
      return made;
    },
  };
}
