import { withOverrides } from "../model/disk.js";
import type { Model } from "../model/model.js";
import { OutputFolder } from "./output-folder.js";
import type { Result, RunOptions } from "./results.js";
import { conclude, FullStage } from "./stages.js";

/** Runs the full finite-element model. */
export async function simulate(model: Model, options: RunOptions = {}): Promise<Result> {
  const setup = withOverrides(model.setup, options.parameters);
  const folder = await OutputFolder.open(setup, options.out);
  const outcome = await new FullStage(setup, folder).complete(options);
  return { ...outcome.full.solution, summary: await conclude(outcome, folder) };
}
