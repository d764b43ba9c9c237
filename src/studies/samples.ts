import { join } from "node:path";
import { latinHypercube, randomShares } from "../../numerics/random.js";
import { ConvergenceError } from "../../numerics/solve/settings.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import { InputError } from "../errors.js";
import { openExecutor } from "../execution/executor.js";
import { KeptStates } from "../execution/kept-states.js";
import { type Control, pause } from "../execution/progress.js";
import { csvChunks } from "../formats/csv.js";
import { prepareFolder, writeAtomically } from "../formats/files.js";
import { type Values, valuesAt } from "../model/scenario.js";
import { inScenario } from "../model/setup.js";
import { Comparison } from "./comparison.js";
import { solveErrorOf } from "./failure.js";
import type { RunOptions } from "./results.js";
import { ReducedRun } from "./runs.js";
import type { Surrogate } from "./surrogate.js";
import { byField, modeCounts, type Trained } from "./trained.js";

const KEPT_BYTES = 128 * 2 ** 20;
const FEWEST_KEPT = 40;
// Training draws from the stream of the seed itself, so this one never repeats its scenarios.
const STREAM = 1_000_003;

export interface SampleOptions extends Omit<RunOptions, "parameters"> {
  readonly seed?: number;
}

export interface Sample {
  readonly parameters: Values;
  /** By field, the true and the estimated NRMSE. They are null where a run failed. */
  readonly nrmse: Readonly<Record<string, number | null>>;
  readonly estimate: Readonly<Record<string, number | null>>;
  readonly seconds: { readonly full: number; readonly reduced: number };
  readonly failure?: string;
}

export interface SampleSummary {
  readonly nodes: number;
  readonly steps: number;
  readonly modes: Readonly<Record<string, number>>;
  readonly samples: readonly Sample[];
  /** The largest over the samples. */
  readonly errors: Readonly<Record<string, { readonly nrmse: number | null }>>;
  /** Medians over the samples that finished, and the training's cost. */
  readonly seconds: { readonly full: number; readonly reduced: number; readonly train: number };
  readonly speedup: number;
  readonly tolerance?: number;
  /** How many samples keep to it, and whether all do. */
  readonly withinTolerance?: number;
  readonly toleranceMet?: boolean;
}

/** Checks a surrogate against the full model on scenarios that it has not seen, drawn evenly from its ranges. */
export async function verifySamples(
  surrogate: Surrogate,
  count: number,
  options: SampleOptions = {},
): Promise<SampleSummary> {
  const { trained, model } = surrogate;
  const { setup, reduction } = trained;
  const { varied, schedule } = setup;
  if (varied.length === 0) {
    const remedy = "Give a parameter a range, and train again; or leave out --samples.";
    throw new InputError([
      { file: setup.definition.file, setting: "--samples", cause: "no parameter was trained over a range", remedy },
    ]);
  }
  if (options.out !== undefined) await prepareFolder(options.out);
  const steps = spreadSteps(
    schedule.times.length,
    Math.max(FEWEST_KEPT, Math.floor(KEPT_BYTES / setup.model.problem.initial.byteLength)),
    2,
  );
  const scenarios = latinHypercube(count, varied.length, randomShares(STREAM + (options.seed ?? 1))).map((place) =>
    valuesAt(varied, place),
  );
  const executor = await openExecutor(setup, options);
  let done = 0;

  async function check(parameters: Values): Promise<Sample> {
    const { states, seconds, failure } = await executor.run(parameters, steps, options.signal);
    const scenario = inScenario(setup, parameters);
    const kept = new KeptStates(steps);
    kept.start(states[0]);
    for (const [i, state] of states.slice(1).entries()) kept.states.set(steps[i], state);
    const comparison = new Comparison(scenario, reduction);
    await comparison.replay(kept, "", { signal: options.signal });
    options.signal?.throwIfAborted();
    const error = failure
      ? solveErrorOf(setup, { failure: new ConvergenceError(failure.time, failure.failure) })
      : solveErrorOf(setup, comparison.run, reduction.space);
    const figures = (values: () => number[]): Sample["nrmse"] =>
      byField(setup, error ? trained.calibration.map(() => null) : values());
    options.onProgress?.({ stage: "unseen scenarios", done: ++done, total: count });
    return {
      parameters,
      nrmse: figures(() => Object.values(comparison.errors()).map(({ nrmse }) => nrmse)),
      estimate: figures(() => comparison.run.estimate(trained.calibration)),
      seconds: { full: seconds, reduced: comparison.run.seconds },
      ...(error && { failure: error.message.split("\n")[0] }),
    };
  }

  options.onProgress?.({ stage: "unseen scenarios", done, total: count });
  const checked = await Promise.all(scenarios.map(check)).finally(() => executor.close());
  const samples = await timedAlone(trained, checked, options);
  const { tolerance } = setup.reduction;
  const fields = Object.keys(samples[0].nrmse);
  const largest = (values: readonly (number | null)[]): number => Math.max(...values.map((value) => value ?? Infinity));
  const finished = samples.filter(({ failure }) => !failure);
  const timed = finished.length > 0 ? finished : samples;
  const [full, reduced] = (["full", "reduced"] as const).map(
    (key) => timed.map(({ seconds }) => seconds[key]).sort((a, b) => a - b)[timed.length >> 1],
  );
  const withinTolerance = samples.filter(
    ({ nrmse }) => largest(Object.values(nrmse)) <= (tolerance ?? Infinity),
  ).length;
  const summary: SampleSummary = {
    nodes: model.nodes,
    steps: model.steps,
    modes: modeCounts(trained),
    samples,
    errors: Object.fromEntries(
      fields.map((field) => [field, { nrmse: largest(samples.map(({ nrmse }) => nrmse[field])) }]),
    ),
    seconds: { full, reduced, train: trained.seconds },
    speedup: full / reduced,
    ...(tolerance !== undefined && { tolerance, withinTolerance, toleranceMet: withinTolerance === count }),
  };
  if (options.out !== undefined) await writeSamples(options.out, surrogate, summary);
  return summary;
}

/** In the comparison a surrogate shares its core and its cache with the full runs, so it is timed again by itself. */
async function timedAlone(
  { setup, reduction }: Trained,
  samples: readonly Sample[],
  control: Control,
): Promise<Sample[]> {
  const run = new ReducedRun(setup, reduction);
  const timed: Sample[] = [];
  for (const sample of samples) {
    await pause(control, { stage: "timing the surrogate", done: timed.length, total: samples.length });
    run.setup = inScenario(setup, sample.parameters);
    run.start();
    run.advance(run.times.length);
    timed.push({ ...sample, seconds: { ...sample.seconds, reduced: run.seconds } });
  }
  return timed;
}

async function writeSamples(folder: string, { trained }: Surrogate, summary: SampleSummary): Promise<void> {
  const { samples } = summary;
  const columns = (["parameters", "nrmse", "estimate", "seconds"] as const).flatMap((key) =>
    Object.keys(samples[0][key]).map((name) => ({
      name: key === "parameters" ? name : `${key}.${name}`,
      values: samples.map((sample) => (sample[key] as Sample["nrmse"])[name] ?? Number.NaN),
    })),
  );
  writeAtomically(
    join(folder, "samples.csv"),
    csvChunks([...columns, { name: "failure", values: samples.map(({ failure = "" }) => failure) }]),
  );
  const { samplesReportOf } = await import("../report/collect/samples-report.js");
  writeAtomically(join(folder, "report.html"), [samplesReportOf(trained, summary)]);
}
