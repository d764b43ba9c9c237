import { axesOf } from "../../fullorder/mesh/mesh.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { BasisRows } from "../../rom/basis-rows.js";
import { canMarch, LinearMarch } from "../../rom/linear-march.js";
import { type Reduction, reducedSystem } from "../../rom/reduced-system.js";
import { type Observer, Run } from "../execution/run.js";
import type { Setup } from "../model/setup.js";
import type { Solution } from "./results.js";

/** A started run of the full model. Its time includes assembly and analysis, which every new scenario pays. */
export function startFullRun({ model, schedule, solver }: Setup, observers: readonly Observer[]): Run {
  const start = performance.now();
  const run = new Run(assemble(model.problem), schedule.times, { ...solver, ...schedule });
  const preparation = (performance.now() - start) / 1000;
  run.start(observers);
  run.seconds += preparation;
  return run;
}

/** A surrogate's run, and the way from its coefficients back to the nodes. */
export class ReducedRun extends Run {
  private basis: BasisRows | undefined;
  private readonly march: LinearMarch | undefined;

  constructor(
    { model, schedule, solver }: Setup,
    private readonly reduction: Reduction,
  ) {
    const system = reducedSystem(model.problem, reduction);
    super(system, schedule.times, { ...solver, ...schedule });
    const marches = canMarch(model.problem, schedule) && system.initial.length > 0;
    this.march = marches ? new LinearMarch(model.problem, reduction.operators, system, schedule.times) : undefined;
  }

  protected override takeSteps(steps: number): void {
    if (!this.march || this.observers.length > 0) {
      super.takeSteps(steps);
    } else if (steps > this.steps) {
      this.march.advance(this.state, this.steps, steps, this.observations);
      this.steps = steps;
    }
  }

  /** The nodal state, in a buffer that the next call overwrites. */
  expanded(): Float64Array {
    this.basis ??= new BasisRows(this.reduction.space);
    return this.basis.expand(this.state);
  }

  /** The observers are shown nodal states, as by the full model. */
  override start(observers: readonly Observer[] = []): void {
    super.start(
      observers.map((observer) => ({
        start: observer.start && (() => observer.start?.(this.expanded())),
        substep: observer.substep && ((_, time, weights) => observer.substep?.(this.expanded(), time, weights)),
        step: observer.step && ((index) => observer.step?.(index, this.expanded())),
      })),
    );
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
