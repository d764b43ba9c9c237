import { InputError } from "../errors.js";
import { doubtOf, forecastWarnings } from "./doubts.js";
import { solveErrorOf } from "./failure.js";
import { adaptedTo } from "./other-values.js";
import { Recording } from "./outcome.js";
import { OutputFolder } from "./output-folder.js";
import type { Result, RunOptions } from "./results.js";
import { ReducedRun, solutionOf } from "./runs.js";
import { conclude, FullStage } from "./stages.js";
import type { Surrogate } from "./surrogate.js";
import { byField, type Trained } from "./trained.js";

export interface PredictOptions extends RunOptions {
  /** Run the full model instead, if the surrogate fails or its estimate exceeds the model's tolerance. */
  readonly fallback?: boolean;
}

/** Runs the surrogate and estimates its error. Without `out` it rebuilds no field before the last. */
export async function predict(surrogate: Surrogate, options: PredictOptions = {}): Promise<Result> {
  const { trained, warnings } = adaptedTo(surrogate.trained, options.parameters);
  const { setup, reduction } = trained;
  if (options.fallback) checkFallback(trained);
  const folder = await OutputFolder.open(setup, options.out);
  const recording = folder && new Recording(setup, true);
  const run = new ReducedRun(setup, reduction);
  run.start(folder && recording ? [...recording.observers(), folder] : []);
  await run.proceed("surrogate", options);
  const failure = solveErrorOf(setup, run, reduction.space) ?? options.signal?.reason;
  const estimate = failure === undefined ? byField(setup, run.estimate(trained.calibration)) : undefined;
  const doubt = doubtOf(trained, estimate && Object.values(estimate));

  if (options.fallback && doubt && !options.signal?.aborted) {
    const fullFolder = await OutputFolder.open(setup, options.out);
    const outcome = await new FullStage(setup, fullFolder).complete(options, [
      `${doubt} These are the full model's results.`,
    ]);
    return { ...outcome.full.solution, summary: { ...(await conclude(outcome, fullFolder)), fallback: true } };
  }
  warnings.push(...forecastWarnings(trained));
  if (doubt && estimate) warnings.push(`${doubt} "--fallback" would run the full model.`);
  const solution = solutionOf(setup, run);
  const reduced = { solution, seconds: run.seconds };
  const outcome = { setup, trained, recording, reduced, estimate, failure, warnings: [...setup.warnings, ...warnings] };
  return {
    ...solution,
    summary: { ...(await conclude(outcome, folder)), ...(options.fallback && { fallback: false }) },
  };
}

/** @internal */
export function checkFallback({ setup }: Trained): void {
  if (setup.reduction.tolerance !== undefined) return;
  const remedy = "Add reduction.tolerance to the model, and train it again.";
  throw new InputError([
    { file: setup.definition.file, setting: "--fallback", cause: "the model states no tolerance", remedy },
  ]);
}
