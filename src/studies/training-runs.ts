import { ConvergenceError } from "../../numerics/solve/settings.js";
import type { Search } from "../../rom/greedy.js";
import type { Place } from "../../rom/places.js";
import type { FullRun } from "../../rom/trial.js";
import { SolveError } from "../errors.js";
import { openExecutor } from "../execution/executor.js";
import { storing } from "../execution/run-store.js";
import { type Values, valuesAt } from "../model/scenario.js";
import type { Setup } from "../model/setup.js";
import { brief, listed } from "../wording.js";
import { solveErrorOf } from "./failure.js";
import type { RunOptions } from "./results.js";

export interface RunCosts {
  /** Summed over the runs, and spent waiting for them. */
  readonly fullSeconds: number;
  readonly waitedSeconds: number;
}

export interface RunPlan {
  /** The folder that keeps finished runs, if any. */
  readonly store: string | undefined;
  /** The steps to keep of the next run. */
  nextSteps(): readonly number[];
}

export function describeValues(values: Values): string {
  return listed(Object.entries(values).map(([name, value]) => `${name} = ${brief(value)}`));
}

/** Lends a search the means to run the full model anywhere in the parameters' ranges. */
export async function withTrainingRuns<Result>(
  setup: Setup,
  { store, nextSteps }: RunPlan,
  options: RunOptions,
  search: (means: Pick<Search, "dimension" | "seed" | "selector" | "runFull">) => Promise<Result>,
): Promise<Result & RunCosts> {
  const { varied, scenario, definition } = setup;
  const { signal, onProgress } = options;
  const opened = await openExecutor(setup, options);
  const executor = store === undefined ? opened : storing(opened, store, definition);
  const costs = { fullSeconds: 0, waitedSeconds: 0 };
  const selector = (place: Place): FullRun["select"] => {
    const values = valuesAt(varied, place);
    return () => scenario.select(values);
  };

  async function runAt(place: Place): Promise<FullRun> {
    const [values, steps] = [valuesAt(varied, place), nextSteps()];
    const { states, seconds, failure } = await executor.run(values, steps, signal);
    const error = failure && solveErrorOf(setup, { failure: new ConvergenceError(failure.time, failure.failure) });
    if (error) {
      const message = `In the training run at ${describeValues(values)}: ${error.message}`;
      throw new SolveError(message, error.time, error.field, error.place);
    }
    costs.fullSeconds += seconds;
    const [initial, ...later] = states;
    return { select: selector(place), initial, states: new Map(steps.map((step, i) => [step, later[i]])) };
  }

  async function runFull(places: readonly Place[], stage: string): Promise<FullRun[]> {
    const start = performance.now();
    let done = 0;
    const report = (): void => onProgress?.({ stage, done: done++, total: places.length });
    report();
    const runs = await Promise.all(places.map((place) => runAt(place).finally(report)));
    costs.waitedSeconds += (performance.now() - start) / 1000;
    return runs;
  }

  try {
    return { ...(await search({ dimension: varied.length, seed: definition.seed, selector, runFull })), ...costs };
  } finally {
    await executor.close();
  }
}
