import type { Checkpoint } from "../../rom/adaptive/record.js";
import { InputError } from "../errors.js";
import { KeptStates } from "../execution/kept-states.js";
import { inSlices } from "../execution/progress.js";
import { prepareFile } from "../formats/files.js";
import { withOverrides } from "../model/disk.js";
import type { Model } from "../model/model.js";
import type { Setup } from "../model/setup.js";
import { AdaptiveRun, courseWarnings } from "./adaptive-run.js";
import { learntBy, seedOf } from "./adaptive-surrogates.js";
import { Checkpoints, removeCheckpoint } from "./checkpoints.js";
import { Lockstep } from "./comparison.js";
import { solveErrorOf } from "./failure.js";
import { frameSteps, type Outcome, Recording } from "./outcome.js";
import { OutputFolder } from "./output-folder.js";
import type { Result } from "./results.js";
import { solutionOf } from "./runs.js";
import type { SimulateOptions } from "./simulate.js";
import { conclude, FullStage } from "./stages.js";
import { type Surrogate, saveSurrogate, surrogateOf } from "./surrogate.js";
import { byField } from "./trained.js";

/** A run up to a checkpoint. */
interface SavedRun {
  readonly checkpoint: Checkpoint;
  readonly seconds: number;
  readonly observations: readonly Float64Array[];
  /** The nodal states that the output needs, each with its step. */
  readonly states: readonly (readonly [number, Float64Array])[];
}

export interface AdaptOptions extends SimulateOptions {
  /** Run the full model alongside, and measure the true error. */
  readonly verify?: boolean;
  /** Start from its modes, with no warm-up. */
  readonly surrogate?: Surrogate;
  /** The .rom file in which to keep what was learnt. */
  readonly save?: string;
}

/** What a run leaves of itself and, when it is verified, of the full model's. */
interface Traces extends Pick<Outcome, "recording" | "full" | "comparison" | "failure" | "warnings"> {
  readonly frames: KeptStates;
}

/** Runs reduced where it can and at full order where it must, learning as it goes. The solution is the adaptive run's. */
export async function adapt(model: Model, options: AdaptOptions = {}): Promise<Result> {
  const setup = withOverrides(model.setup, options.parameters);
  checkRequest(setup, options);
  const seed = options.surrogate && seedOf(options.surrogate.trained, setup);
  const checkpoints = new Checkpoints<SavedRun>("adapt", setup.definition, options.out);
  let saved: SavedRun | undefined;
  if (options.resume)
    await checkpoints.resume((found) => {
      if (![found.observations, found.states].every(Array.isArray) || !found.checkpoint?.memory)
        throw new RangeError("it holds no adaptive run");
      saved = found;
    });
  const run = new AdaptiveRun(setup, { seed, checkpoint: saved?.checkpoint });
  if (options.save !== undefined) await prepareFile(options.save, "--save");
  const folder = await OutputFolder.open(setup, options.out);
  const { frames, ...traces } = await (options.verify
    ? verified(run, folder, options)
    : alone(run, folder, options, checkpoints, saved));

  const { loop, seconds } = run;
  const advice = "Plain POD never returns to the full model: choose another adaptive.indicator.";
  const failure =
    solveErrorOf(setup, run, loop?.reduced?.reduction.space, advice) ?? traces.failure ?? options.signal?.reason;
  const course = run.course();
  const solution = solutionOf(setup, run);
  const { save } = options;
  const learnt =
    loop && save !== undefined && failure === undefined ? learntBy(loop, setup, frames, seconds) : undefined;
  const outcome: Outcome = {
    ...traces,
    setup,
    course,
    failure,
    reduced: { solution, seconds },
    estimate: byField(setup, course.estimate),
    warnings: [
      ...traces.warnings,
      ...checkpoints.warnings,
      ...(learnt?.warnings ?? []),
      ...(failure === undefined ? courseWarnings(setup, course) : []),
    ],
  };
  const summary = await conclude(outcome, folder);
  if (learnt && save !== undefined) await saveSurrogate(surrogateOf(learnt.trained), save);
  removeCheckpoint(options.out);
  return { ...solution, summary };
}

function checkRequest({ schedule, definition }: Setup, { resume, verify }: AdaptOptions): void {
  const refuse = (setting: string, cause: string, remedy: string): never => {
    throw new InputError([{ file: setting === "time" ? definition.file : undefined, setting, cause, remedy }]);
  };
  if (schedule.scheme === "steady")
    refuse("time", "a steady state has no steps to learn from", 'Use "halocline simulate".');
  if (resume && verify)
    refuse("--resume", "the full model of --verify must run from the start", "Leave one of the two out.");
}

async function verified(run: AdaptiveRun, folder: OutputFolder | undefined, options: AdaptOptions): Promise<Traces> {
  const comparison = new Lockstep(run.setup, run, frameSteps(run.setup));
  const outcome = await new FullStage(run.setup, folder, [comparison]).complete(options);
  return { ...outcome, comparison, frames: comparison.frames };
}

/** Rebuilding the fields at every step would cost more than the run, so they are seen only where the output needs them. */
async function alone(
  run: AdaptiveRun,
  folder: OutputFolder | undefined,
  options: AdaptOptions,
  checkpoints: Checkpoints<SavedRun>,
  saved?: SavedRun,
): Promise<Traces> {
  const { setup } = run;
  const sampled = frameSteps(setup);
  const keptSteps = sampled.flatMap((step) => [step - 1, step]);
  const kept = new KeptStates(keptSteps);
  const stops = new Set([...keptSteps, ...(folder ? setup.outputSteps : [])]);
  run.start();
  kept.start(run.loop?.memory.offset ?? run.state);
  if (saved) takeUp(run, kept, saved);
  if (saved) folder?.resume(run.steps, run.state);
  else folder?.start(kept.initial);

  const savedOf = (): SavedRun | undefined => savedRunOf(run, kept);
  await inSlices("adaptive run", run.times.length, options, (until) => {
    while (run.steps < until && run.advance(run.steps + 1))
      if (stops.has(run.steps - 1)) for (const observer of [kept, folder]) observer?.step(run.steps - 1, run.state);
    checkpoints.saveIfDue(savedOf);
    return !run.failure;
  });
  if (options.signal?.aborted) checkpoints.save(savedOf);
  if (run.steps > 0 && !stops.has(run.steps - 1)) folder?.step(run.steps - 1, run.state);
  const recording = Recording.ofSamples(
    setup,
    kept,
    sampled.filter((step) => step < run.steps),
  );
  return { recording, frames: recording.frames, warnings: [...setup.warnings, ...recording.health.warnings()] };
}

function savedRunOf({ loop, seconds, observations }: AdaptiveRun, { states }: KeptStates): SavedRun | undefined {
  const checkpoint = loop?.checkpoint();
  if (!checkpoint) return undefined;
  const { step } = checkpoint.memory;
  return {
    checkpoint,
    seconds,
    observations: observations.map((series) => series.subarray(0, step)),
    states: [...states].filter(([index]) => index < step),
  };
}

function takeUp(run: AdaptiveRun, kept: KeptStates, { checkpoint, seconds, observations, states }: SavedRun): void {
  run.steps = checkpoint.memory.step;
  run.seconds += seconds;
  for (const [output, series] of observations.entries()) run.observations[output].set(series);
  for (const [step, state] of states) kept.step(step, state);
}
