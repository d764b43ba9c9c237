import { added } from "../../numerics/dense/vector.js";
import { ConvergenceError } from "../../numerics/solve/settings.js";
import type { Moment } from "../../numerics/solve/time-stepper.js";
import type { System } from "../../numerics/system.js";
import { orScale } from "../errors.js";
import { FullOrder, type Reached } from "./full-order.js";
import { augmentedGap, type Indicator, relativeResidual, residualDirection } from "./indicators.js";
import { type Knowledge, Learner } from "./learner.js";
import { FIXED_MISFIT } from "./pilot.js";
import { type AdaptivePlan, type AdaptiveTask, type CoarseTask, placeAfter } from "./plan.js";
import { fieldNorms, ReducedOrder, withUsage } from "./reduced-order.js";
import { unionRule } from "./update-rules.js";
import type { Meter } from "./work.js";

/** Undefined if the plan has none to be evaluated. `system` is the fine model's. */
export function indicatorOf(
  task: AdaptiveTask,
  plan: AdaptivePlan,
  system: System,
  meter: Meter,
): Indicator | undefined {
  const { indicator, sampledSteps: steps } = plan;
  if (indicator === undefined || indicator === "none") return undefined;
  if (indicator === "residual") return { steps, at: (check) => relativeResidual(system, check) };
  if (indicator === "augmented-residual")
    return { steps, at: (check) => augmentedGap(system, check, residualDirection(system, check)) };
  if (!task.coarse) throw new RangeError(`The indicator ${indicator} needs a coarse model`);
  const { fineSteps, refined } = task.coarse;
  const coarse = new CoarseRun(task.coarse, meter);
  if (indicator === "two-grid") return new TwoGrid(coarse, plan, meter);
  return {
    steps: fineSteps,
    skip: (step) => coarse.after(placeAfter(fineSteps, step)),
    at(check): number {
      const state = coarse.after(placeAfter(fineSteps, check.step));
      return state ? augmentedGap(system, check, refined(added(state, -1, coarse.offset))) : Infinity;
    },
  };
}

/** The coarse full model, which runs on by itself. It depends on nothing that the fine run does. */
class CoarseRun {
  readonly offset: Float64Array;
  readonly full: FullOrder;
  private done = 0;
  private hasFailed = false;

  constructor(
    readonly task: CoarseTask,
    meter: Meter,
  ) {
    this.full = new FullOrder(task, meter);
    this.attempt(() => this.full.stepper.start());
    this.offset = this.full.stepper.state.slice();
  }

  /** The state after `count` steps, which must not be fewer than before. Undefined once it has failed. */
  after(count: number): Float64Array | undefined {
    while (this.done < count && !this.hasFailed)
      this.attempt(() => this.full.stepper.advanceTo(this.task.times[this.done++]));
    return this.hasFailed ? undefined : this.full.stepper.state;
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      this.hasFailed = true;
    }
  }
}

/** The true relative error of the same method on the coarse mesh, which learns whenever the fine one does. */
class TwoGrid implements Indicator {
  readonly steps: readonly number[];
  private readonly learner: Learner;
  private knowledge: Knowledge;
  private run: { reduced: ReducedOrder; trail: readonly Reached[]; usage: Float64Array } | undefined;
  private done = 0;

  constructor(
    private readonly coarse: CoarseRun,
    private readonly plan: AdaptivePlan,
    private readonly meter: Meter,
  ) {
    const { problem, times, fineSteps } = coarse.task;
    this.steps = fineSteps;
    this.learner = new Learner(problem, times, coarse.offset, meter);
    this.knowledge = this.learner.ignorance();
  }

  at({ step }: { step: number }): number {
    const { coarse } = this;
    const count = placeAfter(this.steps, step);
    const [truth, own] = [coarse.after(count), this.reducedAfter(count)];
    if (!truth || !own) return Infinity;
    const { problem } = coarse.task;
    const [errors, sizes] = [own, coarse.offset].map((state) => fieldNorms(problem, added(truth, -1, state)));
    return Math.max(...errors.map((error, field) => error / orScale(sizes[field], problem.fields[field].scale)));
  }

  skip(step: number): void {
    this.at({ step });
  }

  learn(from: number, to: number): void {
    const { coarse, learner, plan } = this;
    const { task } = coarse;
    const first = placeAfter(this.steps, from - 1) + 1;
    const last = Math.min(this.steps.length, Math.max(first, placeAfter(this.steps, to - 1)));
    this.reducedAfter(first);
    const snapshots: Moment[] = [];
    for (let count = first; count <= last; count++) {
      const state = coarse.after(count);
      if (!state) return;
      snapshots.push({ time: task.times[count - 1], state: state.slice() });
    }
    const usage = plan.weighted ? this.run?.reduced.byField(this.run.usage) : undefined;
    this.knowledge = learner.learn(this.knowledge, snapshots, unionRule(plan.maxModes), usage).knowledge;
    const reduced = new ReducedOrder(task, learner.reduce(this.knowledge, FIXED_MISFIT), this.meter);
    const trail = coarse.full.stepper.recent().map((moment) => reduced.projected(moment));
    this.run = { reduced, trail, usage: new Float64Array(trail[0].state.length) };
    this.done = last;
  }

  private reducedAfter(count: number): Float64Array | undefined {
    // Step by step, so that the result does not depend on when it was asked for.
    for (; this.run && this.done < count; this.done++) {
      const { reduced, trail, usage } = this.run;
      const leg = reduced.march(trail, this.done, this.done + 1);
      this.run = leg.failure ? undefined : { reduced, trail: leg.trail, usage: withUsage(usage, leg) };
    }
    return this.run?.reduced.expand(this.run.trail[this.run.trail.length - 1].state);
  }
}
