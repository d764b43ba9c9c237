import { ErrorTracker, type FieldErrors } from "../../rom/errors.js";
import type { AnyReduction } from "../../rom/kinds.js";
import { KeptStates } from "../execution/kept-states.js";
import { type Control, inSlices } from "../execution/progress.js";
import type { Observer, Run } from "../execution/run.js";
import type { Setup } from "../model/setup.js";
import { ReducedRun } from "./runs.js";

type NodalRun = Run & Pick<ReducedRun, "expanded">;

/** Runs a surrogate in step with the full model's states that it is shown, so that neither run need be stored. */
export class Lockstep<Follower extends NodalRun = NodalRun> implements Observer {
  /** The surrogate's nodal states at `frameSteps`. */
  readonly frames: KeptStates;
  private tracker: ErrorTracker;

  constructor(
    private readonly setup: Setup,
    readonly run: Follower,
    frameSteps: readonly number[] = [],
  ) {
    this.frames = new KeptStates(frameSteps);
    this.tracker = new ErrorTracker(setup.model.problem.fields, setup.model.problem.initial);
  }

  start(state: Float64Array): void {
    this.run.start();
    this.frames.start(this.run.expanded());
    this.tracker = new ErrorTracker(this.setup.model.problem.fields, state);
  }

  step(index: number, state: Float64Array): void {
    if (!this.run.advance(index + 1)) return;
    // A steady run's first state is only a guess, which must not widen the fields' ranges.
    if (this.setup.schedule.scheme === "steady")
      this.tracker = new ErrorTracker(this.setup.model.problem.fields, state);
    const reduced = this.run.expanded();
    this.tracker.add(state, reduced);
    this.frames.step(index, reduced);
  }

  async replay({ initial, states }: KeptStates, stage: string, control: Control): Promise<void> {
    const steps = [...states];
    let next = 0;
    this.start(initial);
    await inSlices(stage, steps.length, control, (until) => {
      while (next < until) this.step(...steps[next++]);
      return !this.run.failure;
    });
  }

  errors(): Record<string, FieldErrors> {
    const { fields } = this.setup.model.problem;
    return Object.fromEntries(this.tracker.errors().map((errors, field) => [fields[field].name, errors]));
  }

  /** Infinite for a surrogate that failed. */
  largestNrmse(): number {
    return this.run.failure ? Number.POSITIVE_INFINITY : Math.max(...this.tracker.errors().map(({ nrmse }) => nrmse));
  }

  /** A field's NRMSE at each step that was compared. */
  series(field: number): Float64Array {
    return this.tracker.series(field);
  }
}

/** The same for a trained surrogate. */
export class Comparison extends Lockstep<ReducedRun> {
  constructor(setup: Setup, reduction: AnyReduction, frameSteps: readonly number[] = []) {
    super(setup, new ReducedRun(setup, reduction), frameSteps);
  }
}
