import type { Tape } from "../tape.js";
import type { StepWeights } from "./schemes.js";
import type { SolverCounts } from "./settings.js";

/** Hears of every step taken, the parts of a divided step included. */
export type StepListener = (state: Float64Array, time: number, weights: StepWeights) => void;

/** Whatever takes a state through time. One stepper serves any number of runs, each begun by `start`. */
export interface Stepper {
  readonly state: Float64Array;
  readonly counts: SolverCounts;
  readonly outputCount: number;
  /** Takes up the problem's present scenario, at time 0. */
  start(listener?: StepListener): void;
  /** Reaches `time` exactly. On a ConvergenceError `state` is the last good one. */
  advanceTo(time: number): void;
  /** All that a started stepper needs to go on exactly as it would have. */
  replay?(tape: Tape): void;
  /** Writes the outputs of the present state. */
  observe(out: Float64Array): void;
}
