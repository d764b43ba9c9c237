import type { SolvedField } from "../../fullorder/field-names.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import type { Truncation } from "../../rom/pod.js";
import { FRACTION, POSITIVE } from "./limits.js";
import type { ValueReader } from "./reader.js";
import { DURATION, type Schedule, stepsEvery, stepsUntil } from "./schedule.js";
import type { ModelFile } from "./schema.js";
import { DIMENSIONS } from "./units.js";

const DEFAULT_TOLERANCE = 1e-3;
export const NEURAL_TOLERANCE = 1e-2;
const DEFAULT_SNAPSHOTS = 200;
const SCENARIO_SNAPSHOTS = 40;

export interface ReductionPlan {
  readonly method: "galerkin" | "neural";
  /** The steps whose states are snapshots, ascending. */
  readonly snapshotSteps: readonly number[];
  /** The same for each run of a training over parameter ranges. */
  readonly scenarioSteps: readonly number[];
  /** Per field. Without it the bases grow until `tolerance` is met. */
  readonly truncations?: readonly Truncation[];
  /** The largest NRMSE allowed. */
  readonly tolerance?: number;
}

export function readReduction(
  reader: ValueReader,
  { times }: Schedule,
  fields: readonly SolvedField[],
  entry: ModelFile["reduction"] = {},
): ReductionPlan {
  const { snapshots = {}, modes, method = "galerkin" } = entry;
  const until = reader.optional(["reduction", "snapshots", "until"], snapshots.until, DURATION);
  const every = reader.optional(["reduction", "snapshots", "every"], snapshots.every, DURATION);
  const energy = reader.optional(["reduction", "energy"], entry.energy, {
    dimension: DIMENSIONS.none,
    limit: FRACTION,
  });
  const tolerance = reader.optional(["reduction", "tolerance"], entry.tolerance, {
    dimension: DIMENSIONS.none,
    limit: POSITIVE,
  });
  const isNeural = method === "neural";
  if (isNeural && until !== undefined)
    reader.source.warn(
      ["reduction", "snapshots", "until"],
      "is ignored: a network cannot forecast, so it learns the whole run",
    );
  const window = times.subarray(0, until === undefined || isNeural ? undefined : stepsUntil(times, until));
  // A run changes fastest at its start.
  const snapshotSteps =
    every === undefined ? spreadSteps(window.length, DEFAULT_SNAPSHOTS, 2) : stepsEvery(window, every);
  const scenarioSteps = every === undefined ? spreadSteps(window.length, SCENARIO_SNAPSHOTS, 2) : snapshotSteps;
  if (modes === undefined && energy === undefined)
    return {
      method,
      snapshotSteps,
      scenarioSteps,
      tolerance: tolerance ?? (isNeural ? NEURAL_TOLERANCE : DEFAULT_TOLERANCE),
    };
  for (const field of typeof modes === "object" ? fields.filter((name) => modes[name] === undefined) : [])
    reader.source.reject(
      ["reduction", "modes"],
      `has no number for ${field}`,
      "Give one for each field, or one for all.",
    );
  const truncations = fields.map((field) => ({ modes: typeof modes === "object" ? modes[field] : modes, energy }));
  return { method, snapshotSteps, scenarioSteps, truncations, tolerance };
}
