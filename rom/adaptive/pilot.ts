import { spreadSteps } from "../../numerics/solve/steps.js";
import type { Knowledge } from "./learner.js";
import { type AdaptivePlan, placeAfter, stepsAfter } from "./plan.js";
import { type UpdateRule, unionRule } from "./update-rules.js";

// Shares of the run, as in the paper's tests.
const [WARMUP, WINDOW] = [0.05, 0.04];
/** How closely general terms are sampled when no tolerance steers it. */
export const FIXED_MISFIT = 1e-3;
const MOST_SNAPSHOTS = 200;
// The error equation only reports here, so it takes few steps.
const ESTIMATES = 50;
const SHORTEST_INTERVAL = 8;

/** What a pilot decides by. */
export interface Situation {
  /** The steps that are done, and those of them that were full. */
  readonly step: number;
  readonly fullSteps: number;
  /** All work so far, that of the full steps alone, and that of one full step and of one estimate lately. */
  readonly work: number;
  readonly fullWork: number;
  readonly stepWork: number;
  readonly estimateWork: number;
  readonly knowledge: Knowledge;
  /** Per field, so far. */
  readonly ranges: readonly number[];
  /** The estimated error of the present state, over the range, in the field where that is largest. */
  readonly level: number;
}

/** Full steps to be taken. */
export interface Lesson {
  readonly until: number;
  /** Those that give snapshots, ascending. With none, the run has given up on reduction. */
  readonly steps: readonly number[];
}

/** What a full stretch shows of a reduced step that was rejected. Sizes are per field, over its range. */
export interface Revelation {
  /** The error that the rejected steps added, and what the error equation made of it. */
  readonly local: readonly number[];
  readonly estimated: readonly number[];
  /** The whole error at that step, in the field where it is largest. */
  readonly level: number;
  readonly indicator?: number;
}

/** Makes the decisions of an adaptive run. */
export interface Pilot {
  /** All that it remembers: plain data, which it replaces and never changes. */
  course: object;
  /** The indicator's limit. */
  readonly threshold: number;
  /** Per field, what turns the error equation's result into the estimate. */
  readonly gains?: readonly number[];
  /** How closely general terms are sampled. */
  readonly misfit: number;
  /** It lasts until step `least` or later. */
  lesson(situation: Situation, least: number): Lesson;
  rule(situation: Situation): UpdateRule;
  /** Whether to go reduced after a lesson, given the most that the earlier modes missed of it, over the range. */
  isReady(situation: Situation, miss: number): boolean;
  /** How many steps until the next estimate. */
  interval(situation: Situation): number;
  /** The estimated error that is allowed after so many steps. */
  limit(step: number): number;
  /** These hear of the start of a reduced stretch, of each estimate that it passes, and of its end. */
  begin?(situation: Situation): void;
  pass?(situation: Situation): void;
  end?(situation: Situation): void;
  reveal?(revelation: Revelation, step: number): void;
}

/** Follows the plan's own threshold and lengths. */
export class FixedPilot implements Pilot {
  course: object = {};
  readonly threshold: number;
  readonly misfit: number = FIXED_MISFIT;

  constructor(
    private readonly times: Float64Array,
    private readonly plan: AdaptivePlan,
  ) {
    this.threshold = plan.threshold ?? Infinity;
  }

  lesson({ step }: Situation, least: number): Lesson {
    const { times, plan } = this;
    const duration = times[times.length - 1];
    const length = step === 0 ? (plan.warmup ?? WARMUP * duration) : (plan.window ?? WINDOW * duration);
    const until = Math.max(least, stepsAfter(times, step, length));
    const [first, end] = [step - 1, until - 2].map((last) => placeAfter(plan.sampledSteps, last));
    const sampled = [...plan.sampledSteps.slice(first, end), until - 1];
    return { until, steps: spreadSteps(sampled.length, MOST_SNAPSHOTS).map((index) => sampled[index]) };
  }

  rule(): UpdateRule {
    return unionRule(this.plan.maxModes);
  }

  isReady(): boolean {
    return true;
  }

  interval(): number {
    return Math.max(SHORTEST_INTERVAL, Math.ceil(this.times.length / ESTIMATES));
  }

  limit(): number {
    return Infinity;
  }
}
