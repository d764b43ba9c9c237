import { isLinear, type Problem, type Term } from "../numerics/problem.js";
import type { SolverSettings } from "../numerics/solve/settings.js";
import { TimeStepper } from "../numerics/solve/time-stepper.js";
import type { System } from "../numerics/system.js";
import { assemble } from "../numerics/terms/assemble.js";
import { BasisRows } from "./basis-rows.js";
import { ErrorTracker } from "./errors.js";
import { type Reduction, reducedSystem } from "./reduced-system.js";

const STEPS_PER_LENGTH = 6;

export interface Response {
  readonly states: readonly Float64Array[];
  /** The input's factor. */
  readonly rate: number;
}

/**
 * How a linear problem answers each of its inputs alone: the terms of degree 0 with a factor, such as a well's pumping.
 * By superposition, modes that hold every response to a step hold the solution for any rates and any schedule.
 */
export class Responses {
  readonly inputs: readonly Term[];
  /** Crowded early: the step doubles, from below the run's shortest, until the run's end is passed. */
  private readonly times: number[] = [];
  /** Per input and time, with the largest value scaled to the field's scale. */
  private readonly responses: (readonly Float64Array[])[] = [];
  private readonly sizes: number[] = [];
  private idle: Float64Array[] | undefined;

  constructor(
    private readonly problem: Problem,
    runTimes: Float64Array,
    private readonly settings: SolverSettings,
  ) {
    this.inputs = isLinear(problem)
      ? problem.terms.filter(({ degree, factor }) => degree === 0 && factor !== undefined)
      : [];
    const end = runTimes[runTimes.length - 1];
    let length = runTimes.reduce((least, time, i) => Math.min(least, time - (runTimes[i - 1] ?? 0)), end) / 2;
    for (let time = 0; time < end; length *= 2) {
      for (let step = 0; step < STEPS_PER_LENGTH; step++) time = this.times[this.times.push(time + length) - 1];
    }
  }

  /** Runs the full model for one input. */
  compute(index: number): Response {
    const input = this.inputs[index];
    const { scale } = this.problem.fields[0];
    const largest = (states: readonly Float64Array[]): number =>
      Math.max(...states.map((state) => state.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
    this.idle ??= this.states(assemble(this.driven()));
    // A first short run finds a rate that stands well clear of the round-off in the idle state.
    const [first] = this.states(assemble(this.driven(input, 1)), 1);
    const size = scale / (largest(differences([first], this.idle)) || scale);
    const response = differences(this.states(assemble(this.driven(input, size))), this.idle);
    const shrink = scale / (largest(response) || scale);
    return { states: response.map((state) => state.map((value) => shrink * value)), rate: shrink * size };
  }

  /** Takes the responses in the order of the inputs, wherever they were computed. */
  add({ states, rate }: Response): void {
    this.responses.push(states);
    this.sizes.push(rate);
  }

  snapshots(offset: Float64Array): Float64Array[] {
    return this.responses.flat().map((response) => response.map((value, i) => value + offset[i]));
  }

  /** The largest NRMSE of a surrogate's response to any one input. */
  largestError(reduction: Reduction): number {
    if (this.inputs.length === 0) return 0;
    const basis = new BasisRows({ ...reduction.space, offset: new Float64Array(this.problem.initial.length) });
    const idle = this.states(reducedSystem(this.driven(), reduction));
    const errors = this.inputs.flatMap((input, index) => {
      const tracker = new ErrorTracker(this.problem.fields, new Float64Array(this.problem.initial.length));
      const reduced = differences(this.states(reducedSystem(this.driven(input, this.sizes[index]), reduction)), idle);
      for (const [step, response] of this.responses[index].entries())
        tracker.add(response, basis.expand(reduced[step]));
      return tracker.errors().map(({ nrmse }) => nrmse);
    });
    return Math.max(...errors);
  }

  private driven(input?: Term, size: number = 0): Problem {
    const terms = this.problem.terms.map((term) =>
      this.inputs.includes(term) ? { ...term, factor: term === input ? size : 0 } : term,
    );
    return { ...this.problem, terms, outputs: [] };
  }

  private states(system: System, count: number = this.times.length): Float64Array[] {
    const isSteady = this.times.length === 0;
    const stepper = new TimeStepper(system, { ...this.settings, scheme: isSteady ? "steady" : "backward-euler" });
    stepper.start();
    return (isSteady ? [0] : this.times.slice(0, count)).map((time) => {
      stepper.advanceTo(time);
      return stepper.state.slice();
    });
  }
}

function differences(states: readonly Float64Array[], idle: readonly Float64Array[]): Float64Array[] {
  return states.map((state, step) => state.map((value, i) => value - idle[step][i]));
}
