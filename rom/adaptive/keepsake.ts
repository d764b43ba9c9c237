import type { Moment } from "../../numerics/solve/time-stepper.js";
import type { Reduction } from "../reduced-system.js";
import { LARGEST_MISFIT } from "../training.js";
import type { Task } from "../trial.js";
import { type Knowledge, Learner, mostModes } from "./learner.js";
import type { Memory } from "./record.js";
import { toleranceRule } from "./update-rules.js";

// Shares of the tolerance: what the modes may leave of the states, and how closely general terms are sampled.
const MODE_SHARE = 0.01;
const MISFIT_SHARE = 0.5;
// The run's own modes count as this many times what may be left, so they stay, behind those of the states.
const STANDING = 10;
const MOST_MODES = 120;

/** A surrogate of a whole run: from what it has learnt, and from `states` of it, since it may have forgotten its start. */
export function keepsake(
  { problem, times }: Task,
  { knowledge: known, offset, lesson }: Memory,
  states: readonly Moment[],
  tolerance: number,
  ranges: readonly number[],
): { reduction: Reduction; knowledge: Knowledge } {
  const learner = new Learner(problem, times, offset, { total: 0 });
  const snapshots = [...(lesson?.snapshots ?? []), ...states];
  const allowed = ranges.map((range) => MODE_SHARE * tolerance * range);
  const bases = known.bases.map(({ modes, singularValues }, field) => ({
    modes,
    singularValues: singularValues.map(() => STANDING * allowed[field] * Math.sqrt(snapshots.length)),
  }));
  const rule = toleranceRule(allowed, Math.max(MOST_MODES, mostModes(known)));
  const { knowledge } = learner.learn({ ...known, bases }, snapshots, rule);
  return { knowledge, reduction: learner.reduce(knowledge, Math.min(LARGEST_MISFIT, MISFIT_SHARE * tolerance)) };
}
