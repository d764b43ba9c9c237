import type { LinearSolver } from "../../numerics/linear-solver.js";
import type { StepWeights } from "../../numerics/solve/schemes.js";
import { type Moment, TimeStepper } from "../../numerics/solve/time-stepper.js";
import type { System } from "../../numerics/system.js";
import { assemble } from "../../numerics/terms/assemble.js";
import type { Task } from "../trial.js";
import { jacobianWork, type Meter, residualWork, VECTOR_PASSES } from "./work.js";

/** A state, with the weights of the step that led to it if that is known. */
export interface Reached extends Moment {
  readonly weights?: StepWeights;
}

/** Where a Jacobian was taken. */
export interface Linearization extends Moment {
  readonly storageWeight: number;
}

/** The full model, with its work counted, and with a solver that serves the error equation as well as Newton. */
export class FullOrder {
  readonly system: System;
  readonly stepper: TimeStepper;
  /** Of the shared solver's factors, if it has any. */
  factoredAt: Linearization | undefined;
  /** What the last linearisation and factorisation cost. */
  renewalWork = 0;
  private shared: LinearSolver | undefined;
  private linearizedAt: Linearization | undefined;

  constructor(task: Task, meter: Meter) {
    const { problem } = task;
    const plain = assemble(problem);
    const [storage, flux] = [residualWork(problem, "storage"), residualWork(problem, "flux")];
    const [jacobian, size] = [jacobianWork(problem), problem.initial.length];
    const counted = (solver: LinearSolver, isShared: boolean): LinearSolver => ({
      get factorCost(): number {
        return solver.factorCost;
      },
      get isIterative(): boolean | undefined {
        return solver.isIterative;
      },
      factor: (): number => {
        const before = solver.work ?? 0;
        const singular = solver.factor();
        const work = (solver.work ?? 0) - before;
        meter.total += work;
        this.renewalWork = jacobian + work;
        if (isShared) this.factoredAt = singular < 0 ? this.linearizedAt : undefined;
        return singular;
      },
      solve(rightSide: Float64Array, solution: Float64Array): void {
        const before = solver.work ?? 0;
        solver.solve(rightSide, solution);
        meter.total += (solver.work ?? 0) - before + VECTOR_PASSES * size;
      },
    });
    this.system = {
      ...plain,
      evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void {
        meter.total += 2 * size + (storageWeight === 0 ? 0 : storage) + (fluxWeight === 0 ? 0 : flux);
        plain.evaluate(state, time, storageWeight, fluxWeight, out);
      },
      linearize: (state: Float64Array, time: number, storageWeight: number): void => {
        meter.total += jacobian;
        this.linearizedAt = { state: state.slice(), time, storageWeight };
        plain.linearize(state, time, storageWeight);
      },
      createSolver: (unknowns: Int32Array): LinearSolver => {
        if (unknowns.length < plain.free.length) return counted(plain.createSolver(unknowns), false);
        this.shared ??= counted(plain.createSolver(unknowns), true);
        return this.shared;
      },
    };
    this.stepper = new TimeStepper(this.system, task.settings);
  }

  /** Over all free unknowns. Its factors are those of `factoredAt`. */
  get solver(): LinearSolver {
    return this.shared ?? this.system.createSolver(this.system.free);
  }

  /** Newton must not go on from here without a `resume`. */
  factor({ state, time, storageWeight }: Linearization): void {
    this.system.linearize(state, time, storageWeight);
    this.solver.factor();
  }
}

/** The full model's residual in the step to the last of some nodal states. */
export interface StepResidual extends Moment {
  readonly residual: Float64Array;
  /** The two parts of the equations at the step's end. */
  readonly storage: Float64Array;
  readonly flux: Float64Array;
  /** The residual is storageWeight·storage + flux, less what the earlier states give. */
  readonly storageWeight: number;
  /** The share of the step that the flux at its end stands for. */
  readonly implicitShare: number;
}

export function evaluated(
  system: System,
  { state, time }: Moment,
  storageWeight: number,
  fluxWeight: number,
): Float64Array {
  const out = new Float64Array(state.length);
  system.evaluate(state, time, storageWeight, fluxWeight, out);
  return out;
}

/** `expand` turns the states of `trail` into nodal ones. Without weights there is no step, and the residual is 0. */
export function stepResidual(
  system: System,
  trail: readonly Reached[],
  expand: (state: Float64Array) => Float64Array,
): StepResidual {
  const nodal = (age: number): Moment => {
    const { time, state } = trail[trail.length - 1 - age];
    return { time, state: expand(state) };
  };
  const { weights } = trail[trail.length - 1];
  const now = nodal(0);
  const [storage, flux] = [evaluated(system, now, 1, 0), evaluated(system, now, 0, 1)];
  if (!weights)
    return { ...now, storage, flux, storageWeight: 0, implicitShare: 1, residual: new Float64Array(flux.length) };
  const { end, start, carry } = weights;
  const residual = evaluated(system, nodal(1), -(1 + carry), start);
  const earlier = carry === 0 ? undefined : evaluated(system, nodal(2), carry, 0);
  for (let i = 0; i < residual.length; i++)
    residual[i] = (residual[i] + storage[i] + (earlier ? earlier[i] : 0) + end * flux[i]) / end;
  return { ...now, storage, flux, residual, storageWeight: 1 / end, implicitShare: end / (end + start) };
}
