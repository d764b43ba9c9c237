import type { Location } from "../../fullorder/mesh/locator.js";
import { sortedUnion } from "../../numerics/index-lists.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import { BasisRows } from "../../rom/basis-rows.js";
import { estimatesOf } from "../../rom/calibration.js";
import { checkedSteps } from "../../rom/estimate.js";
import { type Estimator, estimatorOf } from "../../rom/kinds.js";
import type { SolveError } from "../errors.js";
import type { Values } from "../model/scenario.js";
import { inScenario } from "../model/setup.js";
import { solveErrorOf } from "../studies/failure.js";
import { ReducedRun, taskOf } from "../studies/runs.js";
import type { Trained } from "../studies/trained.js";

const MOST_FRAMES = 2000;
/** Stands for the state before the first step. */
export const START = -1;

/** A finished run. It holds coefficients and no fields, so it is small. */
export interface Trajectory {
  readonly values: Values;
  /** For every step; NaN after a failure. */
  readonly observations: Float64Array[];
  /** By step. */
  readonly coefficients: ReadonlyMap<number, Float64Array>;
  readonly failure?: SolveError;
}

/** Runs one surrogate again and again, and rebuilds fields only when they are asked for. */
export class Engine {
  /** The steps whose fields can be rebuilt: all of them, unless there are very many. */
  readonly frames: readonly number[];
  private readonly stops: readonly number[];
  private readonly run: ReducedRun;
  private basis: BasisRows | undefined;
  private estimator: Estimator | undefined;

  constructor(readonly trained: Trained) {
    const { times, scheme } = trained.setup.schedule;
    const steps = spreadSteps(times.length, MOST_FRAMES);
    this.frames = scheme === "steady" ? steps : [START, ...steps];
    this.stops = [...sortedUnion([steps, checkedSteps(times.length)])];
    this.run = new ReducedRun(trained.setup, trained.reduction);
  }

  /** `values` are of parameters that have a range. */
  solve(values: Values): Trajectory {
    const { run, trained } = this;
    run.setup = inScenario(trained.setup, values);
    run.start();
    const coefficients = new Map([[START, run.state.slice()]]);
    for (const step of this.stops) if (run.advance(step + 1)) coefficients.set(step, run.state.slice());
    return {
      values,
      coefficients,
      observations: run.observations.map((series) => series.slice().fill(Number.NaN, run.steps)),
      failure: solveErrorOf(run.setup, run, trained.reduction.space),
    };
  }

  /** Per field, the estimated NRMSE. A run that failed has none. */
  estimate({ values, coefficients, failure }: Trajectory): number[] | undefined {
    if (failure) return undefined;
    const { setup, reduction, calibration } = this.trained;
    setup.scenario.select(values);
    this.estimator ??= estimatorOf(taskOf(setup), reduction);
    const checked = this.estimator.steps.flatMap((step) => coefficients.get(step) ?? []);
    return estimatesOf(this.estimator.gaps(checked), calibration);
  }

  timeOf(step: number): number {
    // Rounding turns 0.30000000000000004 into 0.3.
    return Number((this.run.times[step] ?? 0).toPrecision(15));
  }

  /** The full model's state, with its scenario selected. Undefined after a failure. The next call overwrites it. */
  stateAt({ values, coefficients }: Trajectory, step: number): Float64Array | undefined {
    const own = coefficients.get(step);
    this.trained.setup.scenario.select(values);
    this.basis ??= new BasisRows(this.trained.reduction.space);
    return own && this.basis.expand(own);
  }

  fieldsAt(trajectory: Trajectory, step: number): Record<string, Float64Array> | undefined {
    const state = this.stateAt(trajectory, step);
    return state && this.trained.setup.model.nodalFields(state.slice());
  }

  /** A field at one place, after each of `steps`. Only the unknowns around that place are rebuilt. */
  seriesAt(trajectory: Trajectory, field: string, location: Location, steps: readonly number[]): Float64Array {
    const { setup, reduction } = this.trained;
    const { model, site } = setup;
    const { nodes, weights } = location;
    const middle = weights.map(() => 1 / weights.length);
    const corners = Array.from(nodes, (_, corner) => new Float64Array(nodes.length).with(corner, 1));
    const sites = sortedUnion(
      [middle, ...corners].map((shares) => site.grid.interpolation({ ...location, weights: shares }).sites),
    );
    const rows = sortedUnion(
      model.problem.fields.map((_, index) => sites.map((own) => index * model.unknowns.count + own)),
    );
    const basis = new BasisRows(reduction.space, rows);
    const state = reduction.space.offset.slice();
    setup.scenario.select(trajectory.values);
    return Float64Array.from(steps, (step) => {
      const coefficients = trajectory.coefficients.get(step);
      if (!coefficients) return Number.NaN;
      for (const [i, value] of basis.expand(coefficients).entries()) state[rows[i]] = value;
      const nodal = model.nodalFields(state)[field];
      return weights.reduce((sum, weight, corner) => sum + weight * nodal[nodes[corner]], 0);
    });
  }
}
