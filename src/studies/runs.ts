import { axesOf } from "../../fullorder/mesh/mesh.js";
import { TimeStepper } from "../../numerics/solve/time-stepper.js";
import { BasisRows } from "../../rom/basis-rows.js";
import { type Calibration, estimatesOf } from "../../rom/calibration.js";
import { checkedSteps } from "../../rom/estimate.js";
import { type AnyReduction, type Estimator, estimatorOf, stepperOf } from "../../rom/kinds.js";
import { canMarch, LinearMarch } from "../../rom/linear-march.js";
import type { Task } from "../../rom/trial.js";
import { type Observer, Run } from "../execution/run.js";
import { placeOf } from "../model/scenario.js";
import { type Setup, select } from "../model/setup.js";
import type { Solution } from "./results.js";

export function taskOf({ model, schedule, solver, varied, scenario }: Setup): Task {
  const place = (): number[] => placeOf(varied, scenario.values());
  return { problem: model.problem, times: schedule.times, settings: { ...solver, ...schedule }, place };
}

/** A surrogate's run, its error estimate, and the way from its coefficients back to the nodes. */
export class ReducedRun extends Run {
  private basis: BasisRows | undefined;
  private estimator: Estimator | undefined;
  private readonly march: LinearMarch | undefined;
  private readonly checks: readonly number[];
  /** The coefficients after each of the steps that the estimate checks. */
  private checked: Float64Array[] = [];

  /** `setup` may be replaced by another scenario of the same model between runs. */
  constructor(
    public setup: Setup,
    private readonly reduction: AnyReduction,
  ) {
    const { model, schedule } = setup;
    const stepper = stepperOf(taskOf(setup), reduction);
    super(stepper, schedule.times, () => select(this.setup));
    const marches = canMarch(model.problem, reduction.space, schedule) && stepper.state.length > 0;
    if (marches && reduction.kind === "galerkin" && stepper instanceof TimeStepper)
      this.march = new LinearMarch(model.problem, reduction.operators, stepper.system, schedule.times);
    this.checks = checkedSteps(schedule.times.length);
  }

  /** The nodal state, in a buffer that the next call overwrites. */
  expanded(): Float64Array {
    this.basis ??= new BasisRows(this.reduction.space);
    return this.basis.expand(this.state);
  }

  /** Per field, the estimated NRMSE of a run that has ended. */
  estimate(calibration: readonly Calibration[]): number[] {
    select(this.setup);
    this.estimator ??= estimatorOf(taskOf(this.setup), this.reduction);
    return estimatesOf(this.estimator.gaps(this.checked), calibration);
  }

  /** The observers are shown nodal states, as by the full model. */
  override start(observers: readonly Observer[] = []): void {
    this.checked = [];
    super.start(
      observers.map((observer) => ({
        start: observer.start && (() => observer.start?.(this.expanded())),
        substep: observer.substep && ((_, time, weights) => observer.substep?.(this.expanded(), time, weights)),
        step: observer.step && ((index) => observer.step?.(index, this.expanded())),
      })),
    );
  }

  protected override takeSteps(steps: number): void {
    while (this.steps < steps) {
      const check = this.checks[this.checked.length] + 1;
      const until = Math.min(steps, check);
      if (this.march && this.observers.length === 0)
        this.march.advance(this.state, this.steps, until, this.observations);
      else super.takeSteps(until);
      this.steps = until;
      if (until === check) this.checked.push(this.state.slice());
    }
  }
}

/** A copy of what a run has computed so far. */
export function solutionOf({ site: { mesh }, model, observations }: Setup, run: Run): Solution {
  return {
    // Rounding turns 0.30000000000000004 into 0.3.
    times: run.times.slice(0, run.steps).map((time) => Number(time.toPrecision(15))),
    observations: Object.fromEntries(
      observations.map(({ name }, index) => [name, run.observations[index].slice(0, run.steps)]),
    ),
    coordinates: Object.fromEntries(axesOf(mesh.geometry).map((axis) => [axis, mesh[axis].slice()])),
    fields: model.nodalFields((run instanceof ReducedRun ? run.expanded() : run.state).slice()),
  };
}
