import type { Calibration } from "../../rom/calibration.js";
import type { Found } from "../../rom/greedy.js";
import { type AnyReduction, modesInUse } from "../../rom/kinds.js";
import type { Setup } from "../model/setup.js";

/** A surrogate with its model: all that a .rom file holds. */
export interface Trained {
  readonly setup: Setup;
  readonly reduction: AnyReduction;
  /** Per field, what turns the gap to a smaller surrogate into an estimate of the error. */
  readonly calibration: readonly Calibration[];
  readonly singularValues: readonly Float64Array[];
  readonly snapshots: number;
  readonly fullRuns: number;
  /** Only after training over ranges. */
  readonly validation?: Found["validation"];
  /** The time of the last snapshot. */
  readonly until: number;
  /** The cost of training on one thread, the full runs included. */
  readonly seconds: number;
}

export function byField<Value>({ model }: Setup, values: readonly Value[]): Record<string, Value> {
  return Object.fromEntries(model.problem.fields.map(({ name }, field) => [name, values[field]]));
}

export function modeCounts({ setup, reduction }: Trained): Record<string, number> {
  return byField(setup, modesInUse(reduction));
}
