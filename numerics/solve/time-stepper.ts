import type { System } from "../system.js";
import { Extrapolator } from "./extrapolator.js";
import { Newton } from "./newton.js";
import { type StepWeights, stepWeights, type TimeScheme } from "./schemes.js";
import { ConvergenceError, type Failure, type SolverCounts, type SolverSettings } from "./settings.js";
import { solveSteady } from "./steady.js";

const MAX_HALVINGS = 12;

export interface StepperSettings extends SolverSettings {
  /** With "steady", each advance solves the steady state of the forcing at time 0. */
  readonly scheme: TimeScheme | "steady";
}

/** Hears of every step taken, the halves of a split step included. */
export type StepListener = (state: Float64Array, time: number, weights: StepWeights) => void;

/** Advances a full or a reduced system. One stepper serves any number of runs, each begun by `start`. */
export class TimeStepper {
  readonly state: Float64Array;
  readonly counts: SolverCounts = { iterations: 0, factorizations: 0, halvings: 0 };
  time = 0;
  private readonly newton: Newton;
  private readonly extrapolator: Extrapolator;
  private readonly guess: Float64Array;
  private readonly known: Float64Array;
  private readonly stored: Float64Array;
  private readonly lastChange: Float64Array;
  private lastLength = 0;
  private listener: StepListener | undefined;

  constructor(
    readonly system: System,
    private readonly settings: StepperSettings,
  ) {
    this.newton = new Newton(system, system.free, settings, this.counts);
    this.extrapolator = new Extrapolator(system.initial.length);
    const vector = (): Float64Array => new Float64Array(system.initial.length);
    [this.state, this.guess, this.known] = [vector(), vector(), vector()];
    [this.stored, this.lastChange] = [vector(), vector()];
  }

  start(listener?: StepListener): void {
    Object.assign(this.counts, { iterations: 0, factorizations: 0, halvings: 0 });
    this.listener = listener;
    this.time = 0;
    this.lastLength = 0;
    this.newton.forget();
    this.state.set(consistentInitialState(this.system, this.settings, this.counts));
    this.system.evaluate(this.state, 0, 1, 0, this.stored);
    this.extrapolator.restart(0, this.state);
  }

  /** Reaches `time` exactly, in one step if that converges. On a ConvergenceError `state` is the last good one. */
  advanceTo(time: number): void {
    const { scheme } = this.settings;
    if (scheme === "steady") {
      const failure = solveSteady(this.system, this.newton, this.state);
      if (failure) throw new ConvergenceError(0, failure);
      this.listener?.(this.state, 0, { end: 1, start: 0, carry: 0 });
    } else if (scheme !== "backward-euler" && this.lastLength === 0) {
      // Two damped half steps start BDF2, and stop a rough start from ringing under Crank–Nicolson (Rannacher 1984).
      this.reach((this.time + time) / 2, "backward-euler", 0);
      this.reach(time, "backward-euler", 0);
    } else {
      this.reach(time, scheme, 0);
    }
  }

  private reach(time: number, scheme: TimeScheme, depth: number): void {
    const failure = this.tryStep(time, scheme);
    if (!failure) return;
    if (depth === MAX_HALVINGS) throw new ConvergenceError(this.time, failure);
    this.counts.halvings++;
    this.extrapolator.restart(this.time, this.state);
    this.reach((this.time + time) / 2, scheme, depth + 1);
    this.reach(time, scheme, depth + 1);
  }

  private tryStep(time: number, scheme: TimeScheme): Failure | undefined {
    const { system, state, guess, known, stored, lastChange } = this;
    const weights = stepWeights(scheme, time - this.time, this.lastLength);
    const { carry } = weights;
    const storageWeight = 1 / weights.end;
    if (weights.start === 0) known.fill(0);
    else system.evaluate(state, this.time, 0, -weights.start * storageWeight, known);
    for (let i = 0; i < known.length; i++) known[i] += storageWeight * (stored[i] + carry * lastChange[i]);
    this.extrapolator.predict(time, guess);
    system.impose(guess, time);
    const failure = this.newton.solve(guess, time, storageWeight, known);
    if (failure) return failure;

    state.set(guess);
    lastChange.set(stored);
    system.evaluate(state, time, 1, 0, stored);
    for (let i = 0; i < stored.length; i++) lastChange[i] = stored[i] - lastChange[i];
    this.lastLength = time - this.time;
    this.time = time;
    this.extrapolator.add(time, state);
    this.listener?.(state, time, weights);
    return undefined;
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
