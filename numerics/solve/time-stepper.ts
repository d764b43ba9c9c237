import type { System } from "../system.js";
import type { Tape } from "../tape.js";
import { Extrapolator } from "./extrapolator.js";
import { Newton } from "./newton.js";
import { type StepWeights, stepWeights, type TimeScheme } from "./schemes.js";
import { ConvergenceError, type Failure, type SolverCounts, type SolverSettings } from "./settings.js";
import { solveSteady } from "./steady.js";
import { StepControl } from "./step-control.js";
import type { StepListener, Stepper } from "./stepper.js";

const MAX_HALVINGS = 12;

export interface Stepping {
  /** With "steady", each advance solves the steady state of the forcing at time 0. */
  readonly scheme: TimeScheme | "steady";
  /** Ends of steps at which the forcing jumps, so that what came before says nothing of the next step. */
  readonly jumps?: readonly number[];
  /** The error that one step may add to a field, over its scale. Steps are subdivided to meet it. */
  readonly stepTolerance?: number;
}

export interface Moment {
  readonly time: number;
  readonly state: Float64Array;
}

export type StepperSettings = SolverSettings & Stepping;

/** Advances a full or a reduced system, in one step to each time if that will do. */
export class TimeStepper implements Stepper {
  readonly state: Float64Array;
  readonly counts: SolverCounts = { iterations: 0, factorizations: 0, halvings: 0 };
  time = 0;
  private readonly newton: Newton;
  private readonly extrapolator: Extrapolator;
  private readonly control: StepControl | undefined;
  private readonly jumps: ReadonlySet<number> | undefined;
  private readonly guess: Float64Array;
  private readonly known: Float64Array;
  private readonly stored: Float64Array;
  private readonly lastChange: Float64Array;
  private readonly lastState: Float64Array;
  private lastLength = 0;
  private listener: StepListener | undefined;

  constructor(
    readonly system: System,
    private readonly settings: StepperSettings,
  ) {
    const { stepTolerance, jumps } = settings;
    this.newton = new Newton(system, system.free, settings, this.counts);
    // A linear step is solved at once from any guess.
    this.extrapolator = new Extrapolator(system.initial.length, system.isLinear && !stepTolerance ? 0 : undefined);
    this.control = stepTolerance ? new StepControl(system, this.extrapolator, stepTolerance) : undefined;
    this.jumps = jumps?.length ? new Set(jumps) : undefined;
    const vector = (): Float64Array => new Float64Array(system.initial.length);
    [this.state, this.guess, this.known] = [vector(), vector(), vector()];
    [this.stored, this.lastChange, this.lastState] = [vector(), vector(), vector()];
    this.state.set(system.initial);
  }

  get outputCount(): number {
    return this.system.outputCount;
  }

  observe(out: Float64Array): void {
    this.system.observe(this.state, out);
  }

  start(listener?: StepListener): void {
    Object.assign(this.counts, { iterations: 0, factorizations: 0, halvings: 0 });
    this.listener = listener;
    this.time = 0;
    this.newton.forget();
    this.system.reset?.();
    this.state.set(consistentInitialState(this.system, this.settings, this.counts));
    this.system.evaluate(this.state, 0, 1, 0, this.stored);
    this.dropHistory();
  }

  advanceTo(time: number): void {
    const { scheme } = this.settings;
    if (scheme === "steady") {
      const failure = solveSteady(this.system, this.newton, this.state);
      if (failure) throw new ConvergenceError(0, failure);
      this.listener?.(this.state, 0, { end: 1, start: 0, carry: 0 });
      return;
    }
    if (this.control) {
      this.reachUnderControl(time, scheme, this.control);
    } else if (scheme !== "backward-euler" && this.lastLength === 0) {
      // Two damped half steps start BDF2, and stop a rough start from ringing under Crank–Nicolson (Rannacher 1984).
      this.reach((this.time + time) / 2, "backward-euler", 0);
      this.reach(time, "backward-euler", 0);
    } else {
      this.reach(time, scheme, 0);
    }
    if (this.jumps?.has(time)) this.dropHistory();
  }

  /** Goes on from where a stepper of another system stands. `convert` gives one of its states in this system's unknowns. */
  takeOver(other: TimeStepper, convert: (state: Float64Array) => Float64Array): void {
    Object.assign(this.counts, other.counts);
    this.system.reset?.();
    this.resume(other.recent(convert), other.listener);
  }

  /** Copies of the state before the last step, if that step says anything of the next, and of the present one. */
  recent(convert: (state: Float64Array) => Float64Array = (state) => state): Moment[] {
    const { time, state, lastLength, lastState } = this;
    const moments = [...(lastLength > 0 ? [{ time: time - lastLength, state: lastState }] : []), { time, state }];
    return moments.map((moment) => ({ time: moment.time, state: convert(moment.state).slice() }));
  }

  /** Goes on from the last of `moments` as if it had taken the step to it. Nothing else that it did matters. */
  resume(moments: readonly Moment[], listener?: StepListener): void {
    const { system, stored, lastChange } = this;
    const [now, before] = moments.toReversed();
    [this.listener, this.time] = [listener, now.time];
    this.newton.forget();
    this.state.set(now.state);
    system.evaluate(now.state, now.time, 1, 0, stored);
    this.dropHistory();
    if (!before || this.control || this.jumps?.has(now.time)) return;
    // The last step is carried over, so that a scheme of second order need not start anew.
    this.lastLength = now.time - before.time;
    this.lastState.set(before.state);
    system.evaluate(before.state, before.time, 1, 0, lastChange);
    for (let i = 0; i < stored.length; i++) lastChange[i] = stored[i] - lastChange[i];
    this.extrapolator.restart(before.time, before.state);
    this.extrapolator.add(now.time, now.state);
  }

  replay(tape: Tape): void {
    this.time = tape.number(this.time);
    this.lastLength = tape.number(this.lastLength);
    this.counts.halvings = tape.number(this.counts.halvings);
    tape.arrays(this.state, this.lastState, this.stored, this.lastChange);
    for (const part of [this.extrapolator, this.control, this.newton]) part?.replay(tape);
  }

  private dropHistory(): void {
    this.lastLength = 0;
    this.extrapolator.restart(this.time, this.state);
    this.control?.restart();
  }

  private reach(time: number, scheme: TimeScheme, depth: number): void {
    const weights = stepWeights(scheme, time - this.time, this.lastLength);
    const failure = this.solveStep(time, weights);
    if (!failure) {
      this.accept(time, weights);
      return;
    }
    if (depth === MAX_HALVINGS) throw new ConvergenceError(this.time, failure);
    this.counts.halvings++;
    this.extrapolator.restart(this.time, this.state);
    this.reach((this.time + time) / 2, scheme, depth + 1);
    this.reach(time, scheme, depth + 1);
  }

  private reachUnderControl(end: number, wanted: TimeScheme, control: StepControl): void {
    const shortest = (end - this.time) / 4 ** MAX_HALVINGS;
    while (this.time < end) {
      const time = control.nextTime(this.time, end);
      const scheme = control.schemeFor(wanted);
      const weights = stepWeights(scheme, time - this.time, this.lastLength);
      const failure = this.solveStep(time, weights);
      const isShortest = time - this.time <= shortest;
      if (failure && isShortest) throw new ConvergenceError(this.time, failure);
      if (failure) control.shorten(time - this.time);
      else if (control.accepts(this.guess, time, time - this.time, scheme) || isShortest) this.accept(time, weights);
    }
  }

  /** Leaves the solution in `guess`. */
  private solveStep(time: number, weights: StepWeights): Failure | undefined {
    const { system, guess, known, stored, lastChange } = this;
    const { carry } = weights;
    const storageWeight = 1 / weights.end;
    if (weights.start === 0) known.fill(0);
    else system.evaluate(this.state, this.time, 0, -weights.start * storageWeight, known);
    for (let i = 0; i < known.length; i++) known[i] += storageWeight * (stored[i] + carry * lastChange[i]);
    this.extrapolator.predict(time, guess);
    system.impose(guess, time);
    return this.newton.solve(guess, time, storageWeight, known);
  }

  private accept(time: number, weights: StepWeights): void {
    const { state, stored, lastChange } = this;
    this.lastState.set(state);
    state.set(this.guess);
    lastChange.set(stored);
    this.system.evaluate(state, time, 1, 0, stored);
    for (let i = 0; i < stored.length; i++) lastChange[i] = stored[i] - lastChange[i];
    this.lastLength = time - this.time;
    this.time = time;
    this.extrapolator.add(time, state);
    this.listener?.(state, time, weights);
  }
}

/** The initial state, with the unknowns that have no storage solved for, so that it satisfies their equations. */
export function consistentInitialState(
  system: System,
  settings: SolverSettings,
  counts: SolverCounts = { iterations: 0, factorizations: 0, halvings: 0 },
): Float64Array {
  const state = system.initial.slice();
  if (system.algebraic.length === 0) return state;
  const newton = new Newton(system, system.algebraic, settings, counts);
  const failure = newton.solve(state, 0, 0, new Float64Array(state.length));
  if (failure) throw new ConvergenceError(0, failure);
  return state;
}
