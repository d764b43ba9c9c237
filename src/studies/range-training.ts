import { ConvergenceError } from "../../numerics/solve/settings.js";
import { type Found, greedySearch, type Place } from "../../rom/greedy.js";
import type { Training } from "../../rom/training.js";
import type { FullRun, Task } from "../../rom/trial.js";
import { SolveError } from "../errors.js";
import { openExecutor } from "../execution/executor.js";
import { pause } from "../execution/progress.js";
import { storing } from "../execution/run-store.js";
import { type Values, valuesAt } from "../model/scenario.js";
import type { Setup } from "../model/setup.js";
import { brief, listed } from "../wording.js";
import { solveErrorOf } from "./failure.js";
import type { RunOptions } from "./results.js";

export function describeValues(values: Values): string {
  return listed(Object.entries(values).map(([name, value]) => `${name} = ${brief(value)}`));
}

/** Chooses and makes the full runs that cover the parameters' ranges. Finished ones are kept in `store`, if given. */
export async function trainOverRanges(
  setup: Setup,
  task: Task,
  training: Training,
  first: FullRun,
  options: RunOptions,
  store: string | undefined,
): Promise<Found & { fullSeconds: number; waitedSeconds: number }> {
  const { varied, scenario, definition } = setup;
  const { scenarioSteps: steps, tolerance, truncations } = setup.reduction;
  const opened = await openExecutor(setup, options.jobs ?? 1);
  const executor = store === undefined ? opened : storing(opened, store, definition);
  const selector = (place: Place): FullRun["select"] => {
    const values = valuesAt(varied, place);
    return () => scenario.select(values);
  };
  let [fullSeconds, waitedSeconds] = [0, 0];

  async function runFull(places: readonly Place[], stage: string): Promise<FullRun[]> {
    const start = performance.now();
    let done = 0;
    options.onProgress?.({ stage, done, total: places.length });
    const runs = places.map(async (place) => {
      const values = valuesAt(varied, place);
      const { states, seconds, failure } = await executor.run(values, steps, options.signal);
      const error = failure && solveErrorOf(setup, { failure: new ConvergenceError(failure.time, failure.failure) });
      if (error)
        throw new SolveError(
          `In the training run at ${describeValues(values)}: ${error.message}`,
          error.time,
          error.field,
          error.place,
        );
      fullSeconds += seconds;
      options.onProgress?.({ stage, done: ++done, total: places.length });
      return {
        select: selector(place),
        initial: states[0],
        states: new Map(steps.map((step, i) => [step, states[i + 1]])),
      };
    });
    const results = await Promise.all(runs);
    waitedSeconds += (performance.now() - start) / 1000;
    return results;
  }

  try {
    const counts = truncations && ((): number[] => training.counts((field) => truncations[field]));
    const search = { dimension: varied.length, seed: definition.seed, tolerance, counts, selector, runFull };
    const found = await greedySearch(task, training, first, {
      ...search,
      pause: (stage, done, total) => pause(options, { stage, done, total }),
    });
    return { ...found, fullSeconds, waitedSeconds };
  } finally {
    await executor.close();
  }
}
