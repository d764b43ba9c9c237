import { ConvergenceError } from "../../numerics/solve/settings.js";
import { playBack, type Replayable, recorded, type Tape, type Taped } from "../../numerics/tape.js";
import { InputError } from "../errors.js";
import { openExecutor } from "../execution/executor.js";
import type { KeptStates } from "../execution/kept-states.js";
import { startFullRun } from "../execution/scenario-run.js";
import type { Setup } from "../model/setup.js";
import { Checkpoints, removeCheckpoint } from "./checkpoints.js";
import { solveErrorOf } from "./failure.js";
import { Health } from "./health.js";
import type { RunOptions } from "./results.js";

const WORTH_KEEPING_SECONDS = 10;

interface FirstRun {
  readonly seconds: number;
  readonly warnings: readonly string[];
  readonly failure: ConvergenceError | undefined;
}

/**
 * Training's run at the model's own values, of `count` steps. Nothing runs beside it, so only a queue takes it away. It
 * keeps a checkpoint in the folder `store`, and takes up one that fits.
 */
export async function firstRun(
  setup: Setup,
  kept: KeptStates,
  count: number,
  options: RunOptions,
  store?: string,
): Promise<FirstRun> {
  const run = await (options.queue === undefined
    ? here(setup, kept, count, options, store)
    : elsewhere(setup, kept, count, options));
  const stop = solveErrorOf(setup, run) ?? options.signal?.reason;
  if (stop !== undefined) throw stop;
  return run;
}

async function here(
  setup: Setup,
  kept: KeptStates,
  count: number,
  options: RunOptions,
  store?: string,
): Promise<FirstRun> {
  const health = new Health(setup);
  const run = startFullRun(setup, [kept, health]);
  const all: Replayable = {
    replay(tape: Tape): void {
      for (const part of [run, kept, health]) part.replay(tape);
    },
  };
  const checkpoints = new Checkpoints<Taped>("train", setup.definition, store);
  try {
    if (store) await checkpoints.resume((saved) => playBack(all, saved));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    removeCheckpoint(store);
    kept.states.clear();
    return here(setup, kept, count, options, store);
  }
  const first = run.steps;
  const savedOf = (): Taped | undefined => (run.failure || run.steps === first ? undefined : recorded(all));
  await run.proceed("full model", checkpoints.during(options, savedOf), count);
  if (options.signal?.aborted || run.seconds > WORTH_KEEPING_SECONDS) checkpoints.save(savedOf);
  return { seconds: run.seconds, warnings: health.warnings(), failure: run.failure };
}

async function elsewhere(setup: Setup, kept: KeptStates, count: number, options: RunOptions): Promise<FirstRun> {
  const steps = [...[...kept.wanted].filter((step) => step < count - 1).sort((a, b) => a - b), count - 1];
  const executor = await openExecutor(setup, options);
  options.onProgress?.({ stage: "full model", done: 0, total: 1 });
  const result = await executor
    .perform({ values: setup.values, steps, isWatched: true }, options.signal)
    .finally(() => executor.close());
  const { states, seconds, warnings = [], failure } = result;
  kept.start(states[0]);
  for (const [i, state] of states.slice(1).entries()) kept.step(steps[i], state);
  return { seconds, warnings, failure: failure && new ConvergenceError(failure.time, failure.failure) };
}
