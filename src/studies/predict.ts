import { InputError } from "../errors.js";
import { brief, withUnit } from "../wording.js";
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
export function forecastWarnings({ setup, until }: Trained): string[] {
  const end = withUnit(until, setup.units.time ?? "");
  return until < setup.model.aquifer.duration
    ? [`The snapshots end at time ${end}, and later results are a forecast.`]
    : [];
}

/** @internal */
export function checkFallback({ setup }: Trained): void {
  if (setup.reduction.tolerance !== undefined) return;
  const remedy = "Add reduction.tolerance to the model, and train it again.";
  throw new InputError([
    { file: setup.definition.file, setting: "--fallback", cause: "the model states no tolerance", remedy },
  ]);
}

/**
 * Why a prediction is not to be trusted, if it is not. One that failed has no estimate.
 * @internal
 */
export function doubtOf({ setup }: Trained, estimate: readonly number[] | undefined): string | undefined {
  if (!estimate) return "The surrogate failed.";
  const { tolerance = Infinity } = setup.reduction;
  const largest = Math.max(...estimate);
  if (!Number.isFinite(largest)) return "The error could not be estimated, which is a sign that it is large.";
  return largest > tolerance
    ? `The estimated NRMSE, ${brief(largest, 2)}, exceeds the tolerance of ${brief(tolerance)}.`
    : undefined;
}
