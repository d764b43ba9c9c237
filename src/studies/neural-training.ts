import { fitOneRun, type NeuralFound, searchRanges } from "../../rom/neural/search.js";
import { NeuralTraining } from "../../rom/neural/training.js";
import type { FullRun } from "../../rom/trial.js";
import type { Selector } from "../../rom/trial-space.js";
import { pause } from "../execution/progress.js";
import { openTensorFlow } from "../execution/tensorflow.js";
import { NEURAL_TOLERANCE } from "../model/reduction.js";
import type { Setup } from "../model/setup.js";
import type { RunOptions } from "./results.js";
import { taskOf } from "./runs.js";
import type { Trained } from "./trained.js";
import { type RunCosts, withTrainingRuns } from "./training-runs.js";

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** The run at the model's own values. */
export interface FirstRun {
  readonly snapshots: FullRun;
  /** With every state that was kept. */
  readonly reference: FullRun;
  /** See `liftingScenarios`. */
  readonly scenarios: readonly Selector[];
}

/** Trains networks on the first run, and on as many more as the ranges need. Those are kept in `store`, if given. */
export async function trainNeural(
  setup: Setup,
  { snapshots, reference, scenarios }: FirstRun,
  options: RunOptions,
  store: string | undefined,
): Promise<NeuralFound & RunCosts & Pick<Trained, "singularValues" | "snapshots">> {
  const { tolerance: goal = NEURAL_TOLERANCE, truncations, scenarioSteps } = setup.reduction;
  const task = taskOf(setup);
  const training = new NeuralTraining(task, snapshots.initial, {
    goal,
    truncations,
    scenarios,
    dimension: setup.varied.length,
    seed: setup.definition.seed,
    backpropagate: await openTensorFlow(),
    pause: (stage, done, total) => pause(options, { stage, done, total }),
  });
  training.add(snapshots);
  let runs = 0;
  const nextSteps = (): number[] => staggered(scenarioSteps, (++runs * GOLDEN_SHARE) % 1);
  const found =
    setup.varied.length === 0
      ? { ...(await fitOneRun(task, training, reference, goal)), fullSeconds: 0, waitedSeconds: 0 }
      : await withTrainingRuns(setup, { store, nextSteps }, options, (means) =>
          searchRanges(task, training, goal, means),
        );
  return { ...found, singularValues: training.singularValues(), snapshots: training.count };
}

/**
 * Each step moved back by a share of the gap before it, and the last one too. Runs then fill each other's gaps, and one
 * that checks the networks also checks them at times that they have not learnt.
 */
function staggered(steps: readonly number[], share: number): number[] {
  const moved = steps.map((step, i) => step - Math.floor(share * (step - (steps[i - 1] ?? -1))));
  return [...new Set([...moved, steps[steps.length - 1]])];
}
