import type { Trajectory } from "../../browser/engine.js";
import { readConstraints } from "../../model/constraints.js";
import type { Setup } from "../../model/setup.js";
import type { Range } from "../../report/range.js";

/** A scenario on its limit, such as an optimum, passes it by round-off. */
const SLACK = 1e-9;

/** How one of `optimization.constraints` fares in a run. */
export interface Verdict {
  readonly name: string;
  /** The stretches of time in which it is broken. */
  readonly breaches: readonly Range[];
  /** Set if it holds one observation to a bound. That has a value per step, which is NaN while it does not apply. */
  readonly limit?: { readonly observation: number; readonly isUpper: boolean; readonly bounds: Float64Array };
}

/** An observation that has no value, such as an absent isochlor, breaks nothing. */
export function verdictsOf(setup: Setup): (trajectory: Trajectory) => Verdict[] {
  const constraints = readConstraints(setup.newReader(), setup);
  const { times } = setup.schedule;
  return ({ values, observations }) => {
    setup.scenario.select(values);
    return constraints.map(({ name, subject, bound, isUpper, steps }) => {
      const bounds = new Float64Array(times.length).fill(Number.NaN);
      const breaches: Range[] = [];
      let lastBroken = -2;
      for (const step of steps) {
        bounds[step] = bound.at(observations, step);
        const excess = (subject.at(observations, step) - bounds[step]) * (isUpper ? 1 : -1);
        if (!(excess > SLACK * Math.abs(bounds[step]))) continue;
        if (lastBroken === step - 1) breaches[breaches.length - 1][1] = times[step];
        else breaches.push([times[step], times[step]]);
        lastBroken = step;
      }
      const { observation } = subject;
      return { name, breaches, limit: observation === undefined ? undefined : { observation, isUpper, bounds } };
    });
  };
}
