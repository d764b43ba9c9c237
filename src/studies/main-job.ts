import { withQueue } from "../execution/queue/with-queue.js";
import { clearStore } from "../execution/run-store.js";
import { startFullRun } from "../execution/scenario-run.js";
import { withOverrides } from "../model/disk.js";
import type { Model } from "../model/model.js";
import { Comparison } from "./comparison.js";
import { frameSteps } from "./outcome.js";
import { OutputFolder } from "./output-folder.js";
import type { RunOptions, Verification } from "./results.js";
import { conclude, FullStage, withComparison } from "./stages.js";
import { saveSurrogate, surrogateOf } from "./surrogate.js";
import type { Training } from "./train.js";
import { Trainer, trainingWarnings } from "./trainer.js";

/** Simulates, trains, predicts and verifies. With `out`, the folder gets the report and `surrogate.rom` too. */
export function run(model: Model, options: RunOptions = {}): Promise<Training & Verification> {
  return withQueue(options, (connected) => runWith(model, connected));
}

async function runWith(model: Model, options: RunOptions): Promise<Training & Verification> {
  const setup = withOverrides(model.setup, options.parameters);
  const trainer = new Trainer(setup, true);
  const folder = await OutputFolder.open(setup, options.out);
  const stage = new FullStage(setup, folder, [trainer.kept]);
  await stage.run.proceed("full model", options, trainer.steps);
  const trainingSeconds = stage.run.seconds;
  const simulated = await stage.complete(options);
  if (simulated.failure !== undefined) await conclude(simulated, folder);

  const store = folder?.path("surrogate.rom.runs");
  const trained = await trainer.train(trainingSeconds, options, store).catch(async (failure: unknown) => {
    await folder?.finish({ ...simulated, failure });
    throw failure;
  });
  const surrogate = surrogateOf(trained);
  if (folder) await saveSurrogate(surrogate, folder.path("surrogate.rom"));
  if (store) clearStore(store);
  const comparison = new Comparison(setup, trained.reduction, folder ? frameSteps(setup) : []);
  // A run too large to keep is solved again, so that every step is compared.
  if (trainer.kept.states.size === stage.run.steps) await comparison.replay(trainer.kept, "comparing", options);
  else await startFullRun(setup, [comparison]).proceed("comparing", options);

  const warnings = [...simulated.warnings, ...trainingWarnings(trained)];
  const outcome = await withComparison({ ...simulated, isNew: true, warnings }, trained, comparison, options);
  const summary = await conclude(outcome, folder);
  return { summary, surrogate, full: outcome.full.solution, reduced: outcome.reduced.solution };
}
