// Full runs that a surrogate can learn from or be judged on, and where in an ensemble's spread to make them.
import { range } from "../../../numerics/index-lists.js";
import { spreadSteps } from "../../../numerics/solve/steps.js";
import type { Place } from "../../../rom/places.js";
import type { FullRun } from "../../../rom/trial.js";
import { drawValues, namesOf } from "../../model/ensemble/inputs.js";
import type { ParameterTable } from "../../model/ensemble/parameter-table.js";
import type { EnsemblePlan } from "../../model/ensemble/plan.js";
import type { Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import type { FullOutcome } from "../search/full-runs.js";

const SNAPSHOTS = 40;
const SEARCHED_ROWS = 2000;

export interface Lesson extends Omit<FullRun, "select"> {
  readonly values: Values;
}

/** They cover the whole run, whatever `snapshots.until` says, since a member needs all of it anyway. */
export function lessonSteps({ reduction: { scenarioSteps }, schedule }: Setup, { mapSteps }: EnsemblePlan): number[] {
  const { length } = schedule.times;
  const snapshots = scenarioSteps.at(-1) === length - 1 ? scenarioSteps : spreadSteps(length, SNAPSHOTS, 2);
  return [...new Set([...snapshots, ...mapSteps])].sort((a, b) => a - b);
}

export function lessonOf(values: Values, steps: readonly number[], { states }: Pick<FullOutcome, "states">): Lesson {
  return { values, initial: states[0], states: new Map(steps.map((step, i) => [step, states[i + 1]])) };
}

/** A surrogate from a file has a set-up of its own, in which the lesson's values must be selected. */
export function runIn({ scenario, values }: Setup, lesson: Lesson): FullRun {
  return { ...lesson, select: () => scenario.select({ ...values, ...lesson.values }) };
}

/** The unit cube with an axis for each uncertain parameter, along which its distribution is even. */
export interface Spread {
  readonly dimension: number;
  /** No farther out than a member would be. Of a table, the nearest row. */
  valuesAt(place: Place): Values;
}

export function spreadOf({ inputs, members }: EnsemblePlan): Spread {
  const widths = inputs.map((input) => namesOf(input).length);
  const edge = 0.5 / members;
  const pickers = inputs.map((input) =>
    input.kind === "table" ? rowPicker(input) : ([share]: Place): number => Math.min(1 - edge, Math.max(edge, share)),
  );
  return {
    dimension: widths.reduce((sum, width) => sum + width),
    valuesAt(place: Place): Values {
      const rest = [...place];
      return drawValues(
        inputs,
        pickers.map((pick, axis) => pick(rest.splice(0, widths[axis]))),
      );
    },
  };
}

/** Gives the share that draws the row whose ranks in the columns are nearest to a place. */
function rowPicker({ columns, rows }: ParameterTable): (place: Place) => number {
  const searched = spreadSteps(rows, SEARCHED_ROWS);
  const ranks = Array.from(columns.values(), (values) => {
    const order = range(0, searched.length).sort((a, b) => values[searched[a]] - values[searched[b]]);
    const shares = new Float64Array(order.length);
    for (const [rank, index] of order.entries()) shares[index] = (rank + 0.5) / order.length;
    return shares;
  });
  return (place) => {
    const distances = searched.map((_, i) => Math.hypot(...ranks.map((shares, axis) => shares[i] - place[axis])));
    return (searched[distances.indexOf(Math.min(...distances))] + 0.5) / rows;
  };
}
