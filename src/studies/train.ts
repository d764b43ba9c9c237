import { withQueue } from "../execution/queue/with-queue.js";
import { clearStore } from "../execution/run-store.js";
import { prepareFile } from "../formats/files.js";
import { withOverrides } from "../model/disk.js";
import type { Model } from "../model/model.js";
import { removeCheckpoint } from "./checkpoints.js";
import { Comparison } from "./comparison.js";
import { solveErrorOf } from "./failure.js";
import { firstRun } from "./first-run.js";
import type { RunOptions, Summary } from "./results.js";
import { conclude } from "./stages.js";
import { type Surrogate, saveSurrogate, surrogateOf } from "./surrogate.js";
import { Trainer, trainingWarnings } from "./trainer.js";

export interface Training {
  readonly summary: Summary;
  readonly surrogate: Surrogate;
}

/** Builds a surrogate. One that misses the model's tolerance is still returned: see `summary.toleranceMet`. */
export function train(model: Model, options: RunOptions = {}): Promise<Training> {
  return withQueue(options, (connected) => trainWith(model, connected));
}

async function trainWith(model: Model, options: RunOptions): Promise<Training> {
  const setup = withOverrides(model.setup, options.parameters);
  const isChecked = setup.reduction.tolerance !== undefined;
  const trainer = new Trainer(setup, isChecked);
  if (options.out !== undefined) await prepareFile(options.out);
  const store = options.out && `${options.out}.runs`;
  const run = await firstRun(
    setup,
    trainer.kept,
    isChecked ? setup.schedule.times.length : trainer.steps,
    options,
    store,
  );
  const trained = await trainer.train(run.seconds, options, store);
  const surrogate = surrogateOf(trained);
  if (options.out !== undefined) await saveSurrogate(surrogate, options.out);
  removeCheckpoint(store);
  if (store) clearStore(store);
  const comparison = isChecked ? new Comparison(setup, trained.reduction) : undefined;
  await comparison?.replay(trainer.kept, "checking", options);
  const failure =
    (comparison && solveErrorOf(setup, comparison.run, trained.reduction.space)) ?? options.signal?.reason;
  const warnings = [...setup.warnings, ...run.warnings, ...trainingWarnings(trained)];
  return {
    surrogate,
    summary: await conclude({ setup, trained, isNew: true, comparison, failure, warnings }, undefined),
  };
}
