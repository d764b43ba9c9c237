import { LARGEST_MISFIT } from "../training.js";
import { Economy } from "./economy.js";
import type { Lesson, Pilot, Revelation, Situation } from "./pilot.js";
import { type AdaptivePlan, type AdaptiveTask, stepsAfter } from "./plan.js";
import { toleranceRule, type UpdateRule } from "./update-rules.js";

const SNAPSHOTS = 16;
// A lesson has at least so many steps, this share of the run, and so many times the work of its POD.
const [SHORTEST_LESSON, LESSON_SHARE, LESSON_PER_POD] = [12, 0.01, 8];
const MOST_PATIENCE = 16;
// Shares of the tolerance: what the modes may leave of their own snapshots, at first and at least.
const [FIRST_SHARE, LEAST_SHARE] = [0.04, 0.001];
// General terms are sampled to this many times that.
const MISFIT_PER_SHARE = 20;
// A reduced stretch may use this share of the error that is left at once, and the rest by the end of the run.
const ADVANCE = 0.7;
// The share of the tolerance that the estimate may reach.
// Early errors have longest to grow if the flow turns unstable, so it rises to the whole over this share of the run.
const [FIRST_CEILING, CEILING, RISE] = [0.35, 0.85, 0.5];
// Estimates cost between these shares of the full steps that they cover.
const [LEAST_CHECKING, MOST_CHECKING] = [0.02, 0.2];
// Shares of the tolerance by which the estimate may change from one check to the next.
const [CALM, RESTLESS] = [0.05, 0.2];
// The error equation lags behind an error that grows, by about this much in one step, and catches up later.
const LAG = 1.3;
const MOST_GAIN = 10;
// Errors below this share of the tolerance say nothing of the gain.
const NEGLIGIBLE = 0.03;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

interface Course {
  /** Multiplies the length of the lesson after a rejection. */
  readonly patience: number;
  readonly share: number;
  readonly gains: readonly number[];
  readonly threshold: number;
  /** The length of the last lesson, and the steps between estimates. */
  readonly lesson: number;
  readonly interval: number;
  /** At the start of the last reduced stretch. */
  readonly start: { readonly step: number; readonly level: number };
  readonly lastLevel: number;
  /** Whether that stretch lasted long enough to pay, and whether no lesson has been judged since. */
  readonly isProven: boolean;
  readonly isFresh: boolean;
}

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
/** From 0 to 1, and never periodic, so that samples cannot keep step with a tide or a season. */
const scatter = (count: number): number => (count * GOLDEN) % 1;

/**
 * Steers by the estimated error. The run goes reduced once hindsight shows that this would have worked: when the modes
 * from before a lesson already held its snapshots. Each full stretch retakes the rejected steps, and so reveals their
 * true error, which corrects the estimate, the threshold and how often they are checked.
 */
export class TolerancePilot implements Pilot {
  course: Course;

  constructor(
    private readonly task: AdaptiveTask,
    private readonly plan: AdaptivePlan,
    private readonly tolerance: number,
  ) {
    this.course = {
      patience: 1,
      share: FIRST_SHARE,
      gains: task.problem.fields.map(() => 1),
      threshold: Infinity,
      lesson: this.shortestLesson(),
      interval: 1,
      start: { step: 0, level: 0 },
      lastLevel: 0,
      isProven: false,
      isFresh: false,
    };
  }

  get threshold(): number {
    return this.course.threshold;
  }

  get gains(): readonly number[] {
    return this.course.gains;
  }

  get misfit(): number {
    return Math.min(LARGEST_MISFIT, MISFIT_PER_SHARE * this.course.share * this.tolerance);
  }

  lesson(situation: Situation, least: number): Lesson {
    const { times } = this.task;
    const { step, fullSteps } = situation;
    const economy = fullSteps > 0 ? this.economy(situation) : undefined;
    const useful = economy ? Math.max(economy.breakEven(), LESSON_PER_POD * economy.learningSteps(SNAPSHOTS)) : 0;
    const length = Math.ceil(
      (this.course.isFresh ? this.course.patience : 1) * Math.max(this.shortestLesson(), useful),
    );
    const stated = step === 0 ? this.plan.warmup : least > step ? this.plan.window : undefined;
    const until = Math.min(times.length, Math.max(step + length, least, stated ? stepsAfter(times, step, stated) : 0));
    if (economy && !economy.allowsUpdate(until)) return { until: times.length, steps: [] };
    this.course = { ...this.course, lesson: until - step };
    // A run changes fastest at its start.
    const placeOf = (k: number): number => ((k + scatter(step + k)) / SNAPSHOTS) ** (step === 0 ? 2 : 1);
    const steps = Array.from({ length: SNAPSHOTS - 1 }, (_, k) => step + Math.floor(placeOf(k) * (until - step)));
    return { until, steps: [...new Set([...steps, Math.max(step, least - 1), until - 1])].sort((a, b) => a - b) };
  }

  rule(situation: Situation): UpdateRule {
    const allowed = situation.ranges.map((range) => this.course.share * this.tolerance * range);
    return toleranceRule(allowed, this.economy(situation).affordableModes(this.plan.maxModes));
  }

  isReady(situation: Situation, miss: number): boolean {
    const { share, isProven, isFresh } = this.course;
    const room = ADVANCE * (this.ceiling(situation.step) - situation.level);
    // If the modes held the lesson and the surrogate failed in it all the same, it needs finer ones.
    const needsDetail = isFresh && !isProven && miss < room;
    this.course = { ...this.course, isFresh: false, share: needsDetail ? Math.max(LEAST_SHARE, share / 2.5) : share };
    return (isProven || miss < room) && room > 0 && this.economy(situation).allowsUpdate(situation.step);
  }

  interval({ step }: Situation): number {
    return Math.max(1, Math.round(this.course.interval * (0.75 + scatter(step) / 2)));
  }

  limit(step: number): number {
    const { start } = this.course;
    const elapsed = (step - start.step) / (this.task.times.length - start.step);
    return start.level + (this.ceiling(step) - start.level) * (ADVANCE + (1 - ADVANCE) * elapsed);
  }

  begin(situation: Situation): void {
    const { step, level } = situation;
    const interval = this.bounded(situation, this.course.lesson / 4);
    this.course = { ...this.course, start: { step, level }, lastLevel: level, interval };
  }

  pass(situation: Situation): void {
    const { interval, lastLevel } = this.course;
    const change = Math.abs(situation.level - lastLevel) / this.tolerance;
    const wanted = interval * (change < CALM ? 1.25 : change > RESTLESS ? 0.5 : 1);
    this.course = { ...this.course, lastLevel: situation.level, interval: this.bounded(situation, wanted) };
  }

  end(situation: Situation): void {
    const { start, patience, lesson } = this.course;
    const length = situation.step - start.step;
    const wasBrief = length < Math.min(lesson, 2 * this.economy(situation).breakEven());
    this.course = {
      ...this.course,
      isProven: !wasBrief,
      isFresh: true,
      patience: wasBrief ? Math.min(2 * patience, MOST_PATIENCE) : 1,
    };
  }

  reveal({ local, estimated, level, indicator }: Revelation, step: number): void {
    const gains = this.course.gains.map((gain, field) => {
      if (Math.max(local[field], estimated[field]) < NEGLIGIBLE * this.tolerance) return gain;
      const seen = clamp(local[field] / estimated[field] / LAG, 1, MOST_GAIN);
      // An estimate that was too low is put right at once, and one that was too high by degrees.
      return Math.max(seen, Math.sqrt(seen * gain));
    });
    const threshold = indicator && level > 0 ? (indicator * this.limit(step)) / level : this.course.threshold;
    this.course = { ...this.course, gains, threshold };
  }

  private bounded({ estimateWork, stepWork }: Situation, interval: number): number {
    const { lesson, gains } = this.course;
    const steps = stepWork > 0 ? estimateWork / stepWork : 1;
    // An error equation that has been far out needs shorter steps.
    const longest = Math.min(lesson, steps / LEAST_CHECKING) / Math.max(1, ...gains);
    return Math.max(steps / MOST_CHECKING, Math.min(longest, interval));
  }

  private ceiling(step: number): number {
    const risen = Math.min(1, step / (RISE * this.task.times.length));
    return this.tolerance * (FIRST_CEILING + (CEILING - FIRST_CEILING) * risen);
  }

  private shortestLesson(): number {
    return Math.max(SHORTEST_LESSON, LESSON_SHARE * this.task.times.length);
  }

  private economy(situation: Situation): Economy {
    const { problem, separated = problem, times } = this.task;
    return new Economy(separated, times.length, situation);
  }
}
