import { spreadSteps } from "../../numerics/solve/steps.js";
import { type AdaptivePlan, usesCoarseModel } from "../../rom/adaptive/plan.js";
import { FRACTION, type Limit, POSITIVE } from "./limits.js";
import type { ValueReader } from "./reader.js";
import { DURATION, type Schedule, stepsEvery } from "./schedule.js";
import type { ModelFile } from "./schema.js";
import { DIMENSIONS } from "./units.js";

export const DEFAULT_TOLERANCE = 1e-3;
const DEFAULT_MAX_MODES = 200;
const DEFAULT_COARSENING = 2;
// By default, the run has about so many steps that give snapshots, and so many coarse ones.
const [SAMPLED_STEPS, COARSE_STEPS] = [1000, 500];
const COARSENING: Limit = { wording: "of 1 or more", allows: (value) => value >= 1 };

export interface AdaptiveSettings extends AdaptivePlan {
  /** How much longer the coarse model's cells are, and the fine steps at which its own end. */
  readonly coarse: { readonly factor: number; readonly steps: readonly number[] };
}

export function readAdaptive(
  reader: ValueReader,
  { times, jumps = [] }: Schedule,
  { adaptive: entry = {}, mesh }: ModelFile,
): AdaptiveSettings {
  const { source } = reader;
  const { indicator, weighted = false, maxModes = DEFAULT_MAX_MODES, snapshots = {}, coarse = {} } = entry;
  const number = (key: "tolerance" | "threshold", limit: Limit): number | undefined =>
    reader.optional(["adaptive", key], entry[key], { dimension: DIMENSIONS.none, limit });
  const [tolerance, threshold] = [number("tolerance", FRACTION), number("threshold", POSITIVE)];
  const [warmup, window] = (["warmup", "window"] as const).map((key) =>
    reader.optional(["adaptive", key], entry[key], DURATION),
  );
  const every = reader.optional(["adaptive", "snapshots", "every"], snapshots.every, DURATION);
  const coarseStep = reader.optional(["adaptive", "coarse", "step"], coarse.step, DURATION);
  const factorPath = ["adaptive", "coarse", "factor"];
  const factor = reader.optional(factorPath, coarse.factor, { dimension: DIMENSIONS.none, limit: COARSENING });

  if (threshold !== undefined && indicator === undefined && !source.isFaulty(["adaptive", "indicator"]))
    source.reject(
      ["adaptive", "threshold"],
      "belongs to an indicator, and none is named",
      "Add indicator: augmented-residual, or give a tolerance in its place.",
    );
  if (mesh?.file && factor !== undefined && factor > 1 && usesCoarseModel(indicator))
    source.reject(
      factorPath,
      "a mesh from a file cannot be made coarser",
      "Use 1, which only lengthens the steps, or the indicator augmented-residual.",
    );

  const jumped = new Set(jumps);
  const coarseSteps = new Set([
    ...(coarseStep === undefined
      ? spreadSteps(times.length, Math.min(COARSE_STEPS, Math.ceil(times.length / 4)))
      : stepsEvery(times, coarseStep)),
    ...(jumps.length > 0 ? [...times.keys()].filter((step) => jumped.has(times[step])) : []),
  ]);
  return {
    indicator,
    threshold,
    tolerance: tolerance ?? (threshold === undefined && indicator !== "none" ? DEFAULT_TOLERANCE : undefined),
    warmup,
    window,
    weighted,
    maxModes,
    sampledSteps: every === undefined ? spreadSteps(times.length, SAMPLED_STEPS) : stepsEvery(times, every),
    coarse: { factor: factor ?? (mesh?.file ? 1 : DEFAULT_COARSENING), steps: [...coarseSteps].sort((a, b) => a - b) },
  };
}
