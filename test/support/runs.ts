import type { Problem } from "../../numerics/problem.js";
import { DEFAULT_SOLVER } from "../../numerics/solve/settings.js";
import { type StepperSettings, TimeStepper } from "../../numerics/solve/time-stepper.js";
import type { System } from "../../numerics/system.js";
import { distance } from "./measures.js";

export const evenTimes = (end: number, steps: number) =>
  Array.from({ length: steps }, (_, i) => (end * (i + 1)) / steps);

export const stepperFor = (system: System, settings: Partial<StepperSettings> = {}) =>
  new TimeStepper(system, { ...DEFAULT_SOLVER, scheme: "backward-euler", ...settings });

export function run(system: System, times: number[], settings: Partial<StepperSettings> = {}) {
  const stepper = stepperFor(system, settings);
  stepper.start();
  const initial = stepper.state.slice();
  const states = times.map((time) => {
    stepper.advanceTo(time);
    return stepper.state.slice();
  });
  return { initial, states, last: states[states.length - 1], counts: stepper.counts };
}

export const steadyState = (system: System, settings: Partial<StepperSettings> = {}) =>
  run(system, [0], { ...settings, scheme: "steady" }).last;

/** The largest root mean square difference between two runs, in any field at any step, over the field's scale. */
export function runDistance({ fields }: Pick<Problem, "fields">, first: Float64Array[], second: Float64Array[]) {
  let worst = 0;
  for (const [step, state] of first.entries()) {
    let unknown = 0;
    for (const { weights, scale } of fields) {
      let [squares, total] = [0, 0];
      for (const weight of weights) {
        squares += weight * (state[unknown] - second[step][unknown++]) ** 2;
        total += weight;
      }
      worst = Math.max(worst, Math.sqrt(squares / total) / scale);
    }
  }
  return worst;
}

export function evaluated(system: System, state: Float64Array, time: number, storageWeight: number, fluxWeight = 1) {
  const out = new Float64Array(state.length);
  system.evaluate(state, time, storageWeight, fluxWeight, out);
  return out;
}

/** Of fourth order. */
export function centralDifference(
  residual: (state: Float64Array) => Float64Array,
  state: Float64Array,
  unknown: number,
  step: number,
) {
  const [above, below, farAbove, farBelow] = [1, -1, 2, -2].map((steps) =>
    residual(state.with(unknown, state[unknown] + steps * step)),
  );
  return above.map((value, i) => (8 * (value - below[i]) - (farAbove[i] - farBelow[i])) / (12 * step));
}

/** The largest entry of J⁻¹·(finite differences) − I, since a system shows its Jacobian J only through its solver. */
export function jacobianMismatch(system: System, state: Float64Array, time: number, storageWeight: number) {
  const solver = system.createSolver(system.free);
  system.linearize(state, time, storageWeight);
  if (solver.factor() >= 0) throw new Error("The Jacobian is singular");
  const zero = new Float64Array(state.length);
  const mismatch = (unknown: number, step: number) => {
    const solution = zero.slice();
    solver.solve(
      centralDifference((at) => evaluated(system, at, time, storageWeight), state, unknown, step),
      solution,
    );
    return distance(solution, zero.with(unknown, 1));
  };
  // A long step may straddle a switch and a short one drowns in round-off, while a wrong derivative fails at any.
  const mismatches = Array.from(system.free, (unknown) =>
    [1e-4, 1e-5, 1e-6].reduce(
      (least, step) => (least < 5e-8 ? least : Math.min(least, mismatch(unknown, step))),
      Infinity,
    ),
  );
  return Math.max(...mismatches);
}
