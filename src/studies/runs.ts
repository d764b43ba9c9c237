import { splitByField } from "../../numerics/problem.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { BasisRows } from "../../rom/basis-rows.js";
import { type Reduction, reducedSystem } from "../../rom/reduced-system.js";
import { type Observer, Run } from "../execution/run.js";
import type { Setup } from "../model/setup.js";
import type { Solution } from "./results.js";

/** A started run of the full model. Its time includes assembly and analysis, which every new scenario pays. */
export function startFullRun({ model, schedule, solver }: Setup, observers: readonly Observer[]): Run {
  const start = performance.now();
  const run = new Run(assemble(model.problem), schedule.times, { ...solver, scheme: schedule.scheme });
  const preparation = (performance.now() - start) / 1000;
  run.start(observers);
  run.seconds += preparation;
  return run;
}

/** A surrogate's run, and the way from its coefficients back to the nodes. */
export class ReducedRun extends Run {
  private basis: BasisRows | undefined;

  constructor(
    { model, schedule, solver }: Setup,
    private readonly reduction: Reduction,
  ) {
    super(reducedSystem(model.problem, reduction), schedule.times, { ...solver, scheme: schedule.scheme });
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

export function namedFields({ model }: Setup, state: Float64Array): Record<string, Float64Array> {
  const { fields } = model.problem;
  return Object.fromEntries(splitByField(fields, state).map((values, field) => [fields[field].name, values]));
}

/** A copy of what a run has computed so far. */
export function solutionOf(setup: Setup, run: Run): Solution {
  const { x, z } = setup.model.aquifer.elements.mesh;
  return {
    // Rounding turns 0.30000000000000004 into 0.3.
    times: run.times.slice(0, run.steps).map((time) => Number(time.toPrecision(15))),
    observations: Object.fromEntries(
      setup.observations.map(({ output }, index) => [output.name, run.observations[index].slice(0, run.steps)]),
    ),
    coordinates: { x: x.slice(), z: z.slice() },
    fields: namedFields(setup, (run instanceof ReducedRun ? run.expanded() : run.state).slice()),
  };
}
