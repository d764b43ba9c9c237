// What the kinds of surrogate have in common. Each has a trial space, and steps through its coefficients.
import type { Stepper } from "../numerics/solve/stepper.js";
import { TimeStepper } from "../numerics/solve/time-stepper.js";
import { GapEstimator } from "./estimate.js";
import type { NeuralReduction } from "./neural/reduction.js";
import { NeuralStepper, SpreadEstimator } from "./neural/stepper.js";
import { type Reduction, reducedSystem } from "./reduced-system.js";
import type { Task } from "./trial.js";

export type AnyReduction = Reduction | NeuralReduction;

/** Judges a surrogate's run without the full model. */
export interface Estimator {
  /** Those after which it needs the coefficients, ascending. */
  readonly steps: readonly number[];
  /** Per field, a measure like the NRMSE in the present scenario, which training scales against true errors. */
  gaps(states: readonly Float64Array[]): number[];
}

/** Its `state` is the coefficients in `reduction.space`. */
export function stepperOf(task: Task, reduction: AnyReduction): Stepper {
  switch (reduction.kind) {
    case "galerkin":
      return new TimeStepper(reducedSystem(task.problem, reduction), task.settings);
    case "neural":
      return new NeuralStepper(task, reduction);
  }
}

/** Its `steps` are `checkedSteps`, for every kind. */
export function estimatorOf(task: Task, reduction: AnyReduction): Estimator {
  switch (reduction.kind) {
    case "galerkin":
      return new GapEstimator(task.problem, reduction, task.times, task.settings);
    case "neural":
      return new SpreadEstimator(task, reduction);
  }
}
