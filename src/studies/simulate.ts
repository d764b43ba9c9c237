import { playBack, recorded, type Taped } from "../../numerics/tape.js";
import { withOverrides } from "../model/disk.js";
import type { Model } from "../model/model.js";
import { Checkpoints, removeCheckpoint } from "./checkpoints.js";
import { OutputFolder } from "./output-folder.js";
import type { Result, RunOptions } from "./results.js";
import { conclude, FullStage } from "./stages.js";

export interface SimulateOptions extends RunOptions {
  /** Go on with the run that was stopped in `out`. */
  readonly resume?: boolean;
}

/** Runs the full finite-element model. */
export async function simulate(model: Model, options: SimulateOptions = {}): Promise<Result> {
  const setup = withOverrides(model.setup, options.parameters);
  const checkpoints = new Checkpoints<Taped>("simulate", setup.definition, options.out);
  const folder = await OutputFolder.open(setup, options.out);
  const stage = new FullStage(setup, folder);
  const { run } = stage;
  if (options.resume) await checkpoints.resume((saved) => playBack(stage, saved));
  const savedOf = (): Taped | undefined =>
    run.failure || run.steps === run.times.length ? undefined : recorded(stage);
  const outcome = await stage.complete(checkpoints.during(options, savedOf), checkpoints.warnings);
  if (options.signal?.aborted) checkpoints.save(savedOf);
  const summary = await conclude(outcome, folder);
  removeCheckpoint(options.out);
  return { ...outcome.full.solution, summary };
}
