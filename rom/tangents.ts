import { fieldStarts, type Problem, unitWeights } from "../numerics/problem.js";
import { assemble } from "../numerics/terms/assemble.js";
import { CellLoop, termWeight } from "../numerics/terms/cell-loop.js";
import type { FullRun, Task } from "./trial.js";
import type { Selector } from "./trial-space.js";

/**
 * How a run's states move towards each of some nearby scenarios, at `steps`. It solves the equations linearised about
 * the run, by backward Euler from one of those steps to the next, with one factorisation for all scenarios. That is too
 * rough for a derivative, and enough to give a basis the directions that derivatives need.
 * Each entry holds one change per scenario.
 */
export function* tangents(
  { problem, times, settings }: Task,
  run: FullRun,
  neighbours: readonly Selector[],
  steps: readonly number[],
): Generator<{ step: number; changes: Float64Array[] }> {
  const loops = problem.terms.map((term) => new CellLoop(term));
  const evaluate = (state: Float64Array, time: number, storageWeight: number, fluxWeight: number): Float64Array => {
    const sum = new Float64Array(state.length);
    for (const loop of loops) {
      const weight = termWeight(loop.term, time, storageWeight, fluxWeight);
      if (weight !== 0) loop.addResidual(state, time, weight, sum);
    }
    return sum;
  };
  run.select();
  const system = assemble(problem);
  const solver = system.createSolver(system.free);
  const scenarios = [run.select, ...neighbours];
  const stored = scenarios.map((select) => {
    select();
    const start = run.initial.map((value, unknown) => problem.initialAt?.(unknown) ?? value);
    return evaluate(withFixedValues(problem, start, 0), 0, 1, 0);
  });

  let before = 0;
  for (const step of steps) {
    const [time, state] = [times[step], run.states.get(step) ?? run.initial];
    const rate = settings.scheme === "steady" ? 0 : 1 / (time - before);
    run.select();
    system.linearize(state, time, rate);
    if (solver.factor() >= 0) return;
    const own = evaluate(state, time, rate, 1).map((value, i) => value - rate * stored[0][i]);
    const changes = scenarios.map((select, index) => {
      select();
      const moved = withFixedValues(problem, state, time);
      if (index > 0) {
        const imbalance = evaluate(moved, time, rate, 1).map((value, i) => value - rate * stored[index][i] - own[i]);
        const correction = new Float64Array(state.length);
        solver.solve(imbalance, correction);
        for (const unknown of system.free) moved[unknown] -= correction[unknown];
      }
      stored[index] = evaluate(moved, time, 1, 0);
      return moved.map((value, i) => value - state[i]);
    });
    before = time;
    yield { step, changes: changes.slice(1) };
  }
}

function withFixedValues({ fixed }: Problem, state: Float64Array, time: number): Float64Array {
  const copy = state.slice();
  if (fixed) for (const [index, unknown] of fixed.unknowns.entries()) copy[unknown] = fixed.value(index, time);
  return copy;
}

/** The root mean square of a change over its field's scale, in the field where that is largest. */
export function relativeSize({ fields }: Problem, change: Float64Array): number {
  const starts = fieldStarts(fields);
  const sizes = fields.map((field, index) => {
    const squares = unitWeights(field).reduce((sum, weight, i) => sum + weight * change[starts[index] + i] ** 2, 0);
    return Math.sqrt(squares) / field.scale;
  });
  return Math.max(...sizes);
}
