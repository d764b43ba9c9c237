import type { Problem } from "../numerics/problem.js";
import { TIME_SCHEMES, type TimeScheme } from "../numerics/solve/schemes.js";
import { DEFAULT_SOLVER } from "../numerics/solve/settings.js";
import { consistentInitialState, TimeStepper } from "../numerics/solve/time-stepper.js";
import { assemble } from "../numerics/terms/assemble.js";
import { checkProblem } from "./api-checks.js";
import { BasisRows } from "./basis-rows.js";
import { checkSnapshots, checkTruncation, type Truncation } from "./pod.js";
import { type Reduction, reducedSystem } from "./reduced-system.js";
import { Training } from "./training.js";

export interface SolveOptions {
  /** The end of each step, ascending from above 0; or "steady". */
  readonly times: ArrayLike<number> | "steady";
  readonly scheme?: TimeScheme;
  readonly coupling?: "newton" | "picard";
  /** The error that may remain in each field after a step, over its scale. The default is 1e-10. */
  readonly tolerance?: number;
}

export interface Trajectory {
  /** By name, a value per step. */
  readonly outputs: Readonly<Record<string, Float64Array>>;
  /** The state after a step, with all the problem's unknowns. A surrogate rebuilds it on demand. */
  state(step: number): Float64Array;
}

/** The truncation applies to each field. Its `tolerance` is in the field's own unit. */
export interface ReduceOptions extends Truncation {
  /** The times at which the surrogate will run. They are needed when fixed values depend on time. */
  readonly times?: ArrayLike<number>;
  /** Replaces each large general term by a few weighted cells, to this relative `tolerance`. `times` are the snapshots'. */
  readonly sampling?: { readonly tolerance: number; readonly times: ArrayLike<number> };
}

export interface ReducedModel {
  readonly problem: Problem;
  /** By field. */
  readonly modes: Readonly<Record<string, number>>;
  readonly singularValues: Readonly<Record<string, Float64Array>>;
  /** @internal */
  readonly reduction: Reduction;
}

/** Runs a problem at full order, or its surrogate, with the same Newton solver and time stepper. */
export function solve(model: Problem | ReducedModel, options: SolveOptions): Trajectory {
  const {
    scheme = "backward-euler",
    coupling = DEFAULT_SOLVER.coupling,
    tolerance = DEFAULT_SOLVER.tolerance,
  } = options;
  const isSteady = options.times === "steady";
  const times = options.times === "steady" ? [0] : Array.from(options.times);
  if (!isSteady && !times.every((time, i) => time > (times[i - 1] ?? 0) && Number.isFinite(time)))
    throw new RangeError("times must ascend from above 0");
  if (!TIME_SCHEMES.includes(scheme)) throw new RangeError(`scheme must be one of ${TIME_SCHEMES.join(", ")}`);
  const [problem, reduction] = "reduction" in model ? [model.problem, model.reduction] : [model];
  if (!reduction) checkProblem(problem);

  const system = reduction ? reducedSystem(problem, reduction) : assemble(problem);
  const stepper = new TimeStepper(system, {
    ...DEFAULT_SOLVER,
    coupling,
    tolerance,
    scheme: isSteady ? "steady" : scheme,
  });
  const values = new Float64Array(system.outputCount);
  const series = Array.from(values, () => new Float64Array(times.length));
  stepper.start();
  const states = times.map((time, step) => {
    stepper.advanceTo(time);
    system.observe(stepper.state, values);
    for (let output = 0; output < values.length; output++) series[output][step] = values[output];
    return stepper.state.slice();
  });
  let basis: BasisRows | undefined;
  return {
    outputs: Object.fromEntries(series.map((values, output) => [problem.outputs?.[output].name, values])),
    state(step: number): Float64Array {
      if (!states[step]) throw new RangeError(`There is no step ${step}: they run from 0 to ${states.length - 1}`);
      basis ??= reduction && new BasisRows(reduction.space);
      return (basis?.expand(states[step]) ?? states[step]).slice();
    },
  };
}

/** POD of the snapshots, field by field, and the Galerkin projection of the problem's terms. */
export function reduce(
  problem: Problem,
  snapshots: readonly Float64Array[],
  options: ReduceOptions = {},
): ReducedModel {
  checkProblem(problem);
  checkSnapshots(snapshots, new Float64Array(problem.initial.length).fill(1));
  checkTruncation(options);
  if (problem.fixed?.dependsOnTime && !options.times)
    throw new RangeError("Fixed values depend on time, so times is needed");
  const initial = consistentInitialState(assemble(problem), DEFAULT_SOLVER);
  const training = new Training(problem, initial, { times: options.times ?? [] });
  for (const [index, snapshot] of snapshots.entries()) training.add(snapshot, options.sampling?.times[index] ?? 0);
  const counts = training.counts(() => options);
  const byField = <Value>(values: readonly Value[]): Record<string, Value> =>
    Object.fromEntries(problem.fields.map(({ name }, field) => [name, values[field]]));
  return {
    problem,
    modes: byField(counts),
    singularValues: byField(training.singularValues()),
    reduction: training.reduce(counts, options.sampling?.tolerance),
  };
}
