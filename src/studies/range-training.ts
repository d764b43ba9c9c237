import { type Found, greedySearch } from "../../rom/greedy.js";
import type { Training } from "../../rom/training.js";
import type { FullRun, Task } from "../../rom/trial.js";
import { pause } from "../execution/progress.js";
import type { Setup } from "../model/setup.js";
import type { RunOptions } from "./results.js";
import { type RunCosts, withTrainingRuns } from "./training-runs.js";

/** Chooses and makes the full runs that cover the parameters' ranges. Finished ones are kept in `store`, if given. */
export function trainOverRanges(
  setup: Setup,
  task: Task,
  training: Training,
  first: FullRun,
  options: RunOptions,
  store: string | undefined,
): Promise<Found & RunCosts> {
  const { scenarioSteps, tolerance, truncations } = setup.reduction;
  return withTrainingRuns(setup, { store, nextSteps: () => scenarioSteps }, options, (means) =>
    greedySearch(task, training, first, {
      ...means,
      tolerance,
      counts: truncations && (() => training.counts((field) => truncations[field])),
      pause: (stage, done, total) => pause(options, { stage, done, total }),
    }),
  );
}
