import { brief, withUnit } from "../wording.js";
import type { Trained } from "./trained.js";

export function forecastWarnings({ setup, until }: Trained): string[] {
  const end = withUnit(until, setup.units.time ?? "");
  return until < setup.model.aquifer.duration
    ? [`The snapshots end at time ${end}, and later results are a forecast.`]
    : [];
}

/** Why a prediction is not to be trusted, if it is not. One that failed has no estimate. */
export function doubtOf({ setup }: Trained, estimate: readonly number[] | undefined): string | undefined {
  if (!estimate) return "The surrogate failed.";
  const { tolerance = Infinity } = setup.reduction;
  const largest = Math.max(...estimate);
  if (!Number.isFinite(largest)) return "The error could not be estimated, which is a sign that it is large.";
  return largest > tolerance
    ? `The estimated NRMSE, ${brief(largest, 2)}, exceeds the tolerance of ${brief(tolerance)}.`
    : undefined;
}
