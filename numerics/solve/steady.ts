import { fieldStarts } from "../problem.js";
import type { System } from "../system.js";
import type { Newton } from "./newton.js";
import type { Failure } from "./settings.js";

const MAX_PSEUDO_STEPS = 400;
// In scales of a field. Only the round-off of singular equations balances a state so far out.
const FARTHEST = 1e10;
const GROWTH = 3;
const STEPS_BETWEEN_ATTEMPTS = 4;

/**
 * Solves flux(u, 0) = 0 in place. Where Newton cannot get there from the guess, backward Euler steps of growing
 * length bring it nearer first (pseudo-transient continuation).
 */
export function solveSteady(system: System, newton: Newton, state: Float64Array): Failure | undefined {
  const trial = state.slice();
  const known = new Float64Array(state.length);
  const attempt = (storageWeight: number): Failure | undefined => {
    system.evaluate(state, 0, storageWeight, 0, known);
    trial.set(state);
    const failure = newton.solve(trial, 0, storageWeight, known) ?? runaway(system, trial);
    if (!failure) state.set(trial);
    return failure;
  };
  let failure = attempt(0);
  let length = 1;
  let taken = 0;
  for (let step = 0; failure && step < MAX_PSEUDO_STEPS; step++) {
    const failed = attempt(1 / length);
    length = failed ? length / GROWTH ** 2 : length * GROWTH;
    if (!failed && ++taken % STEPS_BETWEEN_ATTEMPTS === 0) failure = attempt(0);
  }
  return failure;
}

function runaway({ fields, initial }: System, state: Float64Array): Failure | undefined {
  const starts = fieldStarts(fields);
  for (const [field, { scale }] of fields.entries()) {
    for (let unknown = starts[field]; unknown < starts[field + 1]; unknown++)
      if (Math.abs(state[unknown] - initial[unknown]) > FARTHEST * scale) return { reason: "singular", unknown };
  }
  return undefined;
}
