import { range } from "../../numerics/index-lists.js";
import type { LinearSolver } from "../../numerics/linear-solver.js";
import { fieldStarts, type Problem } from "../../numerics/problem.js";
import { ConvergenceError } from "../../numerics/solve/settings.js";
import { type Moment, TimeStepper } from "../../numerics/solve/time-stepper.js";
import type { System } from "../../numerics/system.js";
import { BasisRows } from "../basis-rows.js";
import { type Reduction, reducedSystem } from "../reduced-system.js";
import type { Task } from "../trial.js";
import { coefficientStarts, coefficientsOf } from "../trial-space.js";
import type { Reached } from "./full-order.js";
import { type Meter, reducedStepWork, STREAMED } from "./work.js";

/** Reduced steps that await their check. */
export interface Leg {
  /** For each step of the schedule, the steps that the solver took. */
  readonly steps: readonly (readonly Reached[])[];
  /** The last three states. */
  readonly trail: readonly Reached[];
  readonly failure?: ConvergenceError;
}

/** The present surrogate, with its work counted. */
export class ReducedOrder {
  readonly system: System;
  readonly stepWork: number;
  /** Where each field's coefficients begin. */
  readonly starts: readonly number[];
  private readonly stepper: TimeStepper;
  private readonly basis: BasisRows;
  private readonly passWork: number;
  private ownSolver: LinearSolver | undefined;

  constructor(
    private readonly task: Task,
    readonly reduction: Reduction,
    private readonly meter: Meter,
  ) {
    const { space, samples } = reduction;
    const modes = Math.max(...space.fields.map((field) => field.modes.columns));
    this.system = reducedSystem(task.problem, reduction);
    this.stepper = new TimeStepper(this.system, { ...task.settings, coupling: "newton" });
    this.basis = new BasisRows(space);
    this.starts = coefficientStarts(space);
    this.stepWork = reducedStepWork(task.problem, modes, samples);
    this.passWork = STREAMED * modes * space.offset.length;
  }

  /** Takes the steps from `from` up to `to`, or as many as converge. */
  march(start: readonly Reached[], from: number, to: number): Leg {
    const steps: Reached[][] = [];
    let taken: Reached[] = [];
    let failure: ConvergenceError | undefined;
    this.stepper.resume(start, (state, time, weights) => taken.push({ state: state.slice(), time, weights }));
    try {
      for (let step = from; step < to; step++, taken = []) {
        this.stepper.advanceTo(this.task.times[step]);
        steps.push(taken);
        this.meter.total += taken.length * this.stepWork;
      }
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      failure = error;
    }
    return { steps, failure, trail: [...start, ...steps.slice(-3).flat()].slice(-3) };
  }

  /** The nearest reduced state, which meets the fixed values. */
  projected({ time, state }: Moment): Moment {
    const coefficients = coefficientsOf(this.task.problem, this.reduction.space, state);
    this.system.impose(coefficients, time);
    return { time, state: coefficients };
  }

  /** The nodal state, in a buffer that the next call overwrites. It is not counted as work. */
  view(coefficients: Float64Array): Float64Array {
    return this.basis.expand(coefficients);
  }

  readonly expand = (coefficients: Float64Array): Float64Array => {
    this.meter.total += this.passWork;
    return this.view(coefficients).slice();
  };

  /** Vᵀ·vector */
  tested(vector: Float64Array): Float64Array {
    const result = new Float64Array(this.system.initial.length);
    this.meter.total += this.passWork;
    this.basis.addProjection(vector, result);
    return result;
  }

  /** With the Jacobian of a step. Undefined if that is singular. */
  solverAt({ state, time }: Moment, storageWeight: number): LinearSolver | undefined {
    this.ownSolver ??= this.system.createSolver(this.system.free);
    this.system.linearize(state, time, storageWeight);
    return this.ownSolver.factor() < 0 ? this.ownSolver : undefined;
  }

  /** Per field, the entries of a reduced vector that belong to its modes. */
  byField(vector: Float64Array): Float64Array[] {
    return this.reduction.space.fields.map(({ modes }, field) =>
      vector.subarray(this.starts[field], this.starts[field] + modes.columns),
    );
  }
}

/** `sizes` with the size of each coefficient in each step of a leg added. */
export function withUsage(sizes: Float64Array, { steps }: Leg): Float64Array {
  const sums = sizes.slice();
  for (const taken of steps) {
    const { state } = taken[taken.length - 1];
    for (let j = 0; j < sums.length; j++) sums[j] += Math.abs(state[j]);
  }
  return sums;
}

/** Per field, the root mean square over the nodes, as errors are judged. */
export function fieldNorms({ fields }: Pick<Problem, "fields">, vector: Float64Array): number[] {
  const starts = fieldStarts(fields);
  return Array.from(range(0, fields.length), (field) => {
    let squares = 0;
    for (let i = starts[field]; i < starts[field + 1]; i++) squares += vector[i] * vector[i];
    return Math.sqrt(squares / (starts[field + 1] - starts[field]));
  });
}
