import type { StepListener } from "../../numerics/solve/stepper.js";
import type { Moment } from "../../numerics/solve/time-stepper.js";
import type { Reduction } from "../reduced-system.js";
import { indicatorOf } from "./coarse-indicators.js";
import { noError } from "./error-equation.js";
import { ForcingWatch, widened } from "./forcing-watch.js";
import { FullOrder, type StepResidual, stepResidual } from "./full-order.js";
import { boundsOf, Gauge } from "./gauge.js";
import type { Indicator } from "./indicators.js";
import { Learner, type Seed } from "./learner.js";
import { FixedPilot, type Pilot, type Situation } from "./pilot.js";
import { type AdaptivePlan, type AdaptiveTask, isSteered, placeAfter } from "./plan.js";
import { type Checkpoint, fullStretches, type Log, logSoFar, type Memory } from "./record.js";
import { type Leg, ReducedOrder, withUsage } from "./reduced-order.js";
import { TolerancePilot } from "./tolerance-pilot.js";
import type { Meter } from "./work.js";

// A checkpoint makes the full solver start afresh, so one is set only after this many times the work that this costs.
const CHECKPOINT_SPACING = 100;
const RESTART_STEPS = 3;
// In a full stretch, carrying the error along may cost this share of the steps.
const CARRYING = 0.04;
const LONGEST_LEG = 2000;
// Reduced steps are solved to this share of the tolerance, over the number of steps.
const SOLVER_SHARE = 0.01;

/** Solve, estimate, mark, update. It yields after each step that stands. */
export class AdaptiveLoop {
  readonly full: FullOrder;
  readonly log: Log;
  readonly memory: Memory;
  readonly gauge: Gauge;
  /** Set while the run is at reduced order, with the coefficients after the last step that stands. */
  reduced: ReducedOrder | undefined;
  coefficients: Float64Array = new Float64Array();
  private readonly meter: Meter = { total: 0 };
  private readonly pilot: Pilot;
  private readonly learner: Learner;
  private readonly indicator: Indicator | undefined;
  private watch: ForcingWatch | undefined;
  private marked: (() => Checkpoint) | undefined;

  constructor(
    private readonly task: AdaptiveTask,
    private readonly plan: AdaptivePlan,
    private readonly listener?: StepListener,
    checkpoint?: Checkpoint,
  ) {
    const { problem, separated = problem, times } = task;
    const full = new FullOrder(task, this.meter);
    if (!checkpoint) full.stepper.start();
    const offset = checkpoint?.memory.offset ?? full.stepper.state.slice();
    this.full = full;
    this.pilot = isSteered(plan) ? new TolerancePilot(task, plan, plan.tolerance) : new FixedPilot(times, plan);
    this.learner = new Learner(separated, times, offset, this.meter);
    const [work, error] = [this.meter.total, noError(offset.length)];
    this.indicator = indicatorOf(task, plan, full.system, this.meter);
    this.log = structuredClone(checkpoint?.log ?? { checks: [], estimates: [], switches: [] });
    const trail = [{ time: 0, state: offset }];
    const start = { step: 0, due: 0, fullSteps: 0, fullWork: work, stepWork: 0, estimateWork: 0, markedWork: 0 };
    const knowledge = this.learner.ignorance();
    this.memory = {
      ...(checkpoint?.memory ?? { ...start, trail, offset, knowledge, error, bounds: boundsOf(problem, offset) }),
    };
    this.gauge = new Gauge(full, this.meter, this.pilot, this.memory, this.log);
    if (checkpoint) this.restore(checkpoint);
  }

  /** The latest. */
  checkpoint(): Checkpoint | undefined {
    return this.marked?.();
  }

  /** Sets out, unless it was restored. */
  begin(seed?: Seed): void {
    const { memory, learner, pilot } = this;
    if (this.log.switches.length > 0) return;
    if (!seed) {
      this.goFull(memory.trail, 0);
      return;
    }
    memory.knowledge = learner.adopted(seed, this.plan.maxModes);
    this.goReduced(learner.reduce(memory.knowledge, pilot.misfit, seed.samples), memory.trail);
  }

  *steps(): Generator<void> {
    while (this.memory.step < this.task.times.length)
      yield* this.reduced ? this.reducedLeg(this.reduced) : this.lesson();
  }

  /** Full steps, and then an update. */
  private *lesson(): Generator<void> {
    const { memory, meter, full, task } = this;
    while (memory.lesson && memory.step < memory.lesson.until) {
      const restart = full.renewalWork + (RESTART_STEPS * memory.fullWork) / memory.fullSteps;
      if (memory.fullSteps > 0 && meter.total - memory.markedWork > CHECKPOINT_SPACING * restart) {
        memory.trail = full.stepper.recent();
        this.mark();
        full.stepper.resume(memory.trail, this.listener);
      }
      const before = meter.total;
      full.stepper.advanceTo(task.times[memory.step]);
      memory.fullWork += meter.total - before;
      const now = { time: task.times[memory.step], state: full.stepper.state };
      const { steps, snapshots } = memory.lesson;
      if (steps[snapshots.length] === memory.step)
        memory.lesson = { ...memory.lesson, snapshots: [...snapshots, { ...now, state: now.state.slice() }] };
      memory.step++;
      memory.fullSteps++;
      const isLast = memory.step === memory.lesson.until;
      const isDue = isLast || memory.step >= memory.due || memory.step === memory.doubt?.step;
      if (isDue || steps[snapshots.length] === memory.step - 1) this.gauge.see(now.state);
      if (isDue) this.carry(now);
      yield;
    }
    if (memory.lesson && memory.step < task.times.length) this.update(memory.lesson);
  }

  /** Brings the estimate up to a full step, and holds it against the rejected step that this retakes. */
  private carry(now: Moment): void {
    const { memory, pilot, gauge } = this;
    gauge.carry(now);
    const least = memory.stepWork > 0 ? memory.estimateWork / memory.stepWork / CARRYING : 0;
    memory.due = memory.step + Math.ceil(Math.max(least, pilot.interval(this.situation())));
    if (memory.step !== memory.doubt?.step) return;
    pilot.reveal?.(gauge.reveal(memory.doubt, now.state), memory.step);
    memory.doubt = undefined;
  }

  /** Learns from the lesson that has ended, and goes reduced or sets another. */
  private update({ from, work, snapshots }: NonNullable<Memory["lesson"]>): void {
    const { memory, pilot, learner } = this;
    // A run's first steps are its dearest, so the mean would overstate what is to come.
    memory.stepWork = Math.min(memory.fullWork / memory.fullSteps, (memory.fullWork - work) / (memory.step - from));
    const usage = this.plan.weighted ? memory.lastUsage : undefined;
    const { knowledge, misses } = learner.learn(memory.knowledge, snapshots, pilot.rule(this.situation()), usage);
    Object.assign(memory, { knowledge, lastUsage: undefined, lesson: undefined });
    const situation = this.situation();
    if (pilot.isReady(situation, Math.max(...misses.map((miss, field) => miss / situation.ranges[field])))) {
      this.indicator?.learn?.(this.stretchStart(), memory.step);
      this.goReduced(learner.reduce(knowledge, pilot.misfit), this.full.stepper.recent());
    } else this.setLesson(0);
  }

  /** Reduced steps as far as the next check. They stand only if they pass it. */
  private *reducedLeg(reduced: ReducedOrder): Generator<void> {
    const { memory, indicator, task } = this;
    this.mark();
    const from = memory.step;
    const judged = indicator && indicator.steps[placeAfter(indicator.steps, from - 1)] + 1;
    const planned = Math.min(task.times.length, memory.due, judged ?? Infinity, from + LONGEST_LEG);
    const to = memory.checked && this.watch ? this.watch.stop(memory.checked, from, planned) : planned;
    const leg = reduced.march(memory.trail, from, to);
    if (leg.failure && this.plan.indicator === "none") {
      yield* this.commit(reduced, leg);
      throw leg.failure;
    }
    const isDue = to === memory.due || to < planned || to === task.times.length;
    if (leg.failure) this.reject(reduced, from + leg.steps.length + 1);
    else if (this.passes(reduced, leg, to === judged, isDue)) yield* this.commit(reduced, leg);
    else this.reject(reduced, to);
  }

  /** Checks a leg by the indicator, by the estimate or by both, and moves on if it passes. */
  private passes(reduced: ReducedOrder, leg: Leg, isJudged: boolean, isDue: boolean): boolean {
    const { memory, pilot, gauge, indicator, log } = this;
    const step = memory.step + leg.steps.length;
    let residual: StepResidual | undefined;
    const nodal = (): StepResidual => {
      residual ??= stepResidual(this.full.system, leg.trail, reduced.expand);
      return residual;
    };
    const coefficients = leg.trail[leg.trail.length - 1];
    const value = isJudged ? indicator?.at({ step: step - 1, reduced, coefficients, nodal }) : undefined;
    if (value !== undefined) log.checks.push({ step, value, threshold: pilot.threshold });
    const isMarked = value !== undefined && !(value <= pilot.threshold);
    const steers = isSteered(this.plan);
    const error = (isMarked ? steers : isDue) ? gauge.after(nodal()) : undefined;
    const level = error ? gauge.level(error) : 0;
    if (steers && !indicator && error) log.checks.push({ step, value: level, threshold: pilot.limit(step) });
    if (isMarked || (steers && !(level <= pilot.limit(step)))) {
      const last = indicator && log.checks.at(-1)?.value;
      if (error && Number.isFinite(level))
        memory.doubt = { step, state: nodal().state, error: error.error, indicator: last };
      return false;
    }
    Object.assign(memory, { step, trail: leg.trail, usage: memory.usage && withUsage(memory.usage, leg) });
    if (!error) return true;
    gauge.see(nodal().state);
    gauge.accept(error);
    memory.checked = this.watch && widened(memory.checked, this.watch.at(error.time));
    pilot.pass?.(this.situation());
    memory.due = step + pilot.interval(this.situation());
    return true;
  }

  private *commit(reduced: ReducedOrder, { steps }: Leg): Generator<void> {
    const { listener } = this;
    for (const taken of steps) {
      for (const { state, time, weights } of listener ? taken : [])
        if (weights) listener?.(reduced.view(state), time, weights);
      this.coefficients = taken[taken.length - 1].state;
      yield;
    }
  }

  /** Returns to the last step that stands, and retakes those up to `least` at full order. */
  private reject(reduced: ReducedOrder, least: number): void {
    const { memory, full } = this;
    const { trail, usage } = memory;
    if (memory.error.time < trail[trail.length - 1].time)
      this.gauge.accept(this.gauge.after(stepResidual(full.system, trail, reduced.expand)));
    const length = memory.step - this.stretchStart();
    memory.lastUsage = usage && length > 0 ? reduced.byField(usage.map((sum) => sum / length)) : undefined;
    this.pilot.end?.(this.situation());
    const nodal = trail.slice(-2).map(({ time, state }) => ({ time, state: reduced.expand(state) }));
    // A lifting can be inexact, and the full model never corrects its fixed values before a step.
    for (const { time, state } of nodal) full.system.impose(state, time);
    this.goFull(nodal, least);
  }

  private goFull(trail: readonly Moment[], least: number): void {
    Object.assign(this.memory, { trail, reduction: undefined, usage: undefined, checked: undefined });
    this.reduced = undefined;
    this.log.switches.push({ step: this.memory.step });
    this.setLesson(least);
    this.mark();
    this.full.stepper.resume(trail, this.listener);
  }

  private setLesson(least: number): void {
    const { memory } = this;
    const lesson = this.pilot.lesson(this.situation(), least);
    memory.lesson = { ...lesson, snapshots: [], from: memory.step, work: memory.fullWork };
  }

  private goReduced(reduction: Reduction, nodal: readonly Moment[]): void {
    const { memory, pilot } = this;
    const reduced = this.use(reduction);
    const trail = nodal.map((moment) => reduced.projected(moment));
    const { time, state } = trail[trail.length - 1];
    this.gauge.jump(nodal[nodal.length - 1].state, { time, state: reduced.expand(state) });
    const checked = this.watch && widened(undefined, this.watch.at(time));
    Object.assign(memory, { reduction, trail, checked, usage: new Float64Array(state.length) });
    this.coefficients = state;
    this.log.switches.push({ step: memory.step, modes: reduction.space.fields.map(({ modes }) => modes.columns) });
    pilot.begin?.(this.situation());
    memory.due = memory.step + pilot.interval(this.situation());
  }

  private use(reduction: Reduction): ReducedOrder {
    const { task, plan } = this;
    const { separated: problem = task.problem, times, settings } = task;
    const loose = isSteered(plan) ? (SOLVER_SHARE * plan.tolerance) / times.length : 0;
    const tolerance = Math.max(settings.tolerance, loose);
    this.reduced = new ReducedOrder({ problem, times, settings: { ...settings, tolerance } }, reduction, this.meter);
    if (isSteered(plan)) this.watch ??= new ForcingWatch(problem, this.reduced.system, times);
    return this.reduced;
  }

  private stretchStart(): number {
    return this.log.switches.at(-1)?.step ?? 0;
  }

  private situation(): Situation {
    return { ...this.memory, work: this.meter.total, ranges: this.gauge.ranges(), level: this.gauge.level() };
  }

  private mark(): void {
    this.memory.markedWork = this.meter.total;
    const { factoredAt, renewalWork } = this.full;
    const rest = { memory: { ...this.memory }, course: this.pilot.course, factoredAt, renewalWork };
    const log = logSoFar(this.log);
    this.marked = () => ({ ...rest, log: log() });
  }

  private restore({ memory, course, factoredAt, renewalWork, log }: Checkpoint): void {
    const { full, indicator } = this;
    this.pilot.course = course;
    if (factoredAt) full.factor(factoredAt);
    full.renewalWork = renewalWork;
    const ended = fullStretches(log, memory.step).filter(({ to }) => memory.reduction || to < memory.step);
    for (const { from, to } of ended) indicator?.learn?.(from, to);
    for (const { step } of log.checks.slice(-1)) indicator?.skip?.(step - 1);
    if (memory.reduction) this.use(memory.reduction);
    this.coefficients = memory.trail[memory.trail.length - 1].state;
    this.meter.total = memory.markedWork;
    this.mark();
    if (!memory.reduction) full.stepper.resume(memory.trail, this.listener);
  }
}
