import type { Problem } from "../numerics/problem.js";
import { ConvergenceError } from "../numerics/solve/settings.js";
import type { Stepper } from "../numerics/solve/stepper.js";
import type { StepperSettings } from "../numerics/solve/time-stepper.js";
import { BasisRows } from "./basis-rows.js";
import { ErrorTracker } from "./errors.js";
import { type AnyReduction, type Estimator, estimatorOf, stepperOf } from "./kinds.js";
import type { Selector } from "./trial-space.js";

/** A problem with the way that it is to be run. */
export interface Task {
  readonly problem: Problem;
  readonly times: Float64Array;
  readonly settings: StepperSettings;
  /** Where the present scenario lies in the unit cube of the ranges. */
  place?(): number[];
}

/** What is kept of a run of the full model. */
export interface FullRun {
  readonly select: Selector;
  readonly initial: Float64Array;
  /** By step, ascending. */
  readonly states: ReadonlyMap<number, Float64Array>;
}

/** A candidate surrogate, tried on scenarios. Each figure is per field, and infinite where the surrogate fails. */
export class Trial {
  private readonly stepper: Stepper;
  private basis: BasisRows | undefined;
  private estimator: Estimator | undefined;

  constructor(
    private readonly task: Task,
    readonly reduction: AnyReduction,
  ) {
    this.stepper = stepperOf({ ...task, problem: { ...task.problem, outputs: [] } }, reduction);
  }

  /** The NRMSE over the states that were kept. */
  errors({ select, initial, states }: FullRun): number[] {
    const { problem, settings } = this.task;
    const full = [...states.values()];
    const reduced = this.statesAt(select, [...states.keys()]);
    if (!reduced) return problem.fields.map(() => Infinity);
    this.basis ??= new BasisRows(this.reduction.space);
    const tracker = new ErrorTracker(problem.fields, settings.scheme === "steady" ? full[0] : initial);
    for (const [index, state] of full.entries()) tracker.add(state, this.basis.expand(reduced[index]));
    return tracker.errors().map(({ nrmse }) => (Number.isNaN(nrmse) ? Infinity : nrmse));
  }

  /** The hierarchical estimate, unscaled. */
  gaps(select: Selector): number[] {
    const { problem } = this.task;
    this.estimator ??= estimatorOf(this.task, this.reduction);
    const states = this.statesAt(select, this.estimator.steps);
    return states ? this.estimator.gaps(states) : problem.fields.map(() => Infinity);
  }

  private statesAt(select: Selector, steps: readonly number[]): Float64Array[] | undefined {
    const { stepper } = this;
    let next = 0;
    try {
      select();
      stepper.start();
      return steps.map((step) => {
        while (next <= step) stepper.advanceTo(this.task.times[next++]);
        return stepper.state.slice();
      });
    } catch (error) {
      if (error instanceof ConvergenceError) return undefined;
      throw error;
    }
  }
}
