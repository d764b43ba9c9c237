import type { StepWeights } from "../../numerics/solve/schemes.js";
import { ConvergenceError } from "../../numerics/solve/settings.js";
import type { Stepper } from "../../numerics/solve/stepper.js";
import type { Tape } from "../../numerics/tape.js";
import { type Control, inSlices } from "./progress.js";

/** Follows a run. A state is lent for the length of the call only. */
export interface Observer {
  start?(state: Float64Array): void;
  /** Every step that the solver takes, the halves of a split step included. */
  substep?(state: Float64Array, time: number, weights: StepWeights): void;
  /** Every step of the schedule. */
  step?(index: number, state: Float64Array): void;
}

/** A full model's or a surrogate's way through a schedule, with its observations and the time that it took. */
export class Run {
  /** One series per output, filled as far as `steps`. */
  readonly observations: Float64Array[];
  steps = 0;
  /** Without the observers' time. */
  seconds = 0;
  failure: ConvergenceError | undefined;
  private readonly outputs: Float64Array;
  protected observers: readonly Observer[] = [];

  constructor(
    private readonly stepper: Stepper,
    readonly times: Float64Array,
    /** Makes the model's scenario this run's own. Other runs may take turns with it. */
    private readonly select: () => void,
  ) {
    this.outputs = new Float64Array(stepper.outputCount);
    this.observations = Array.from(this.outputs, () => new Float64Array(times.length));
  }

  /** After a failure, the last good one. */
  get state(): Float64Array {
    return this.stepper.state;
  }

  get halvings(): number {
    return this.stepper.counts.halvings;
  }

  start(observers: readonly Observer[] = []): void {
    [this.observers, this.steps, this.seconds, this.failure] = [observers, 0, 0, undefined];
    const listens = observers.some((observer) => observer.substep);
    this.timed(() =>
      this.stepper.start(listens ? (...step) => this.tell((observer) => observer.substep?.(...step)) : undefined),
    );
    for (const observer of observers) observer.start?.(this.state);
  }

  /** Goes on until `steps` are done. Returns false once the run has failed. */
  advance(steps: number): boolean {
    if (!this.failure) this.timed(() => this.takeSteps(steps));
    return !this.failure;
  }

  /** `advance`, with progress and the chance to abort. */
  async proceed(stage: string, control: Control, steps: number = this.times.length): Promise<void> {
    await inSlices(stage, steps, control, (until) => this.advance(until));
  }

  replay(tape: Tape): void {
    this.select();
    [this.steps, this.seconds] = [this.steps, this.seconds].map(tape.number);
    tape.arrays(...this.observations.map((series) => series.subarray(0, this.steps)));
    this.stepper.replay?.(tape);
  }

  protected takeSteps(steps: number): void {
    const { stepper, times, outputs, observations } = this;
    while (this.steps < steps) {
      const index = this.steps;
      stepper.advanceTo(times[index]);
      stepper.observe(outputs);
      for (let output = 0; output < outputs.length; output++) observations[output][index] = outputs[output];
      this.steps++;
      if (this.observers.length > 0) this.tellOfStep(index);
    }
  }

  private tellOfStep(index: number): void {
    this.tell((observer) => observer.step?.(index, this.state));
  }

  private tell(message: (observer: Observer) => void): void {
    const start = performance.now();
    for (const observer of this.observers) message(observer);
    this.seconds -= (performance.now() - start) / 1000;
  }

  private timed(work: () => void): void {
    const start = performance.now();
    try {
      this.select();
      work();
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      this.failure = error;
    }
    this.seconds += (performance.now() - start) / 1000;
  }
}
