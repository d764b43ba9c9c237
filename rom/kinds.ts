// What the kinds of surrogate have in common. Each has a trial space, and steps through its coefficients.
import type { Stepper } from "../numerics/solve/stepper.js";
import { TimeStepper } from "../numerics/solve/time-stepper.js";
import { coarser, coarserWindows, coarseTask, GapEstimator } from "./estimate.js";
import type { NeuralReduction } from "./neural/reduction.js";
import { NeuralStepper, SpreadEstimator } from "./neural/stepper.js";
import { type Reduction, reducedSystem } from "./reduced-system.js";
import type { Task } from "./trial.js";
import type { TrialSpace } from "./trial-space.js";
import { type WindowedReduction, WindowStepper } from "./windows.js";

export type AnyReduction = Reduction | WindowedReduction | NeuralReduction;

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
    case "windowed":
      return new WindowStepper(task, reduction);
    case "neural":
      return new NeuralStepper(task, reduction);
  }
}

/** Its `steps` are `checkedSteps`, for every kind. */
export function estimatorOf(task: Task, reduction: AnyReduction): Estimator {
  if (reduction.kind === "neural") return new SpreadEstimator(task, reduction);
  const coarse = reduction.kind === "galerkin" ? coarser(reduction) : coarserWindows(reduction);
  return new GapEstimator(task, reduction.space, stepperOf(coarseTask(task), coarse.reduction), coarse.places);
}

/** The spaces that a surrogate uses, one after another. */
export function spacesOf(reduction: AnyReduction): TrialSpace[] {
  return reduction.kind === "windowed" ? reduction.windows.map((window) => window.reduction.space) : [reduction.space];
}

/** Per field, the most modes that are in use at one time. */
export function modesInUse(reduction: AnyReduction): number[] {
  const spaces = spacesOf(reduction);
  return reduction.space.fields.map((_, field) => Math.max(...spaces.map(({ fields }) => fields[field].modes.columns)));
}
