import { withUnit } from "../wording.js";
import { solveErrorOf } from "./failure.js";
import { Recording } from "./outcome.js";
import { OutputFolder } from "./output-folder.js";
import type { Result, RunOptions } from "./results.js";
import { ReducedRun, solutionOf } from "./runs.js";
import { conclude } from "./stages.js";
import type { Surrogate } from "./surrogate.js";
import { adaptedTo } from "./trained.js";

/** Runs the surrogate alone. Without `out` it rebuilds no field before the last. */
export async function predict(surrogate: Surrogate, options: RunOptions = {}): Promise<Result> {
  const { trained, warnings } = adaptedTo(surrogate.trained, options.parameters);
  const { setup, reduction, until } = trained;
  const folder = await OutputFolder.open(setup, options.out);
  const recording = folder && new Recording(setup, true);
  const run = new ReducedRun(setup, reduction);
  run.start(folder && recording ? [...recording.observers(), folder] : []);
  await run.proceed("surrogate", options);

  if (until < setup.model.aquifer.duration)
    warnings.push(
      `The snapshots end at time ${withUnit(until, setup.units.time ?? "")}, and later results are a forecast.`,
    );
  const solution = solutionOf(setup, run);
  const failure = solveErrorOf(setup, run, reduction.space) ?? options.signal?.reason;
  const reduced = { solution, seconds: run.seconds };
  const outcome = { setup, trained, recording, reduced, failure, warnings: [...setup.warnings, ...warnings] };
  return { ...solution, summary: await conclude(outcome, folder) };
}
