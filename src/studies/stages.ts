// The stretches of work that the commands are made of.
import type { Tape } from "../../numerics/tape.js";
import type { Observer, Run } from "../execution/run.js";
import { startFullRun } from "../execution/scenario-run.js";
import { type Setup, select } from "../model/setup.js";
import { brief, counted } from "../wording.js";
import type { Comparison } from "./comparison.js";
import { solveErrorOf } from "./failure.js";
import { type Outcome, Recording, type TimedSolution } from "./outcome.js";
import type { OutputFolder } from "./output-folder.js";
import type { RunOptions, Summary } from "./results.js";
import { solutionOf } from "./runs.js";
import { summarize } from "./summary.js";
import { byField, type Trained } from "./trained.js";

const TIMED_RUNS = 5;
const BRIEF_SECONDS = 0.1;
const OPEN_BUDGET = 1e-6;

export interface FullOutcome extends Outcome {
  readonly full: TimedSolution;
}

/** A run of the full model with its budgets, its health and its field files. */
export class FullStage {
  readonly run: Run;
  private readonly recording: Recording;

  constructor(
    private readonly setup: Setup,
    private readonly folder: OutputFolder | undefined,
    observers: readonly Observer[] = [],
  ) {
    this.recording = new Recording(setup, folder !== undefined);
    this.run = startFullRun(setup, [...this.recording.observers(), ...(folder ? [folder] : []), ...observers]);
  }

  replay(tape: Tape): void {
    const { run, recording } = this;
    for (const part of [run, recording.budget, recording.health, recording.frames]) part.replay(tape);
    if (tape.isReading) this.folder?.resume(run.steps, run.state);
  }

  async complete(options: RunOptions, earlierWarnings: readonly string[] = []): Promise<FullOutcome> {
    const { setup, run, recording } = this;
    await run.proceed("full model", options);
    const open = recording.budget.budgets().filter(({ closure }) => !(closure <= OPEN_BUDGET));
    return {
      setup,
      recording,
      full: { solution: solutionOf(setup, run), seconds: run.seconds },
      failure: solveErrorOf(setup, run) ?? options.signal?.reason,
      warnings: [
        ...setup.warnings,
        ...earlierWarnings,
        ...recording.health.warnings(),
        ...open.map(
          ({ name, closure }) => `The ${name} budget closes only to ${brief(closure, 2)}. Tighten solver.tolerance.`,
        ),
        ...(run.halvings > 0 && !run.failure
          ? [`A step was halved to converge, ${counted(run.halvings, "time")}.`]
          : []),
      ],
    };
  }
}

/** Adds a finished comparison to the full run's outcome, and times the surrogate by itself. */
export async function withComparison(
  outcome: FullOutcome,
  trained: Trained,
  comparison: Comparison,
  options: RunOptions,
): Promise<FullOutcome & { reduced: TimedSolution }> {
  const { run } = comparison;
  const solution = solutionOf(outcome.setup, run);
  const failure = outcome.failure ?? solveErrorOf(outcome.setup, run, trained.reduction.space);
  const estimate = failure ? undefined : byField(outcome.setup, run.estimate(trained.calibration));
  const timings = [run.seconds];
  for (let repeat = 0; repeat < TIMED_RUNS && !failure && !options.signal?.aborted; repeat++) {
    run.start();
    // A run known to be brief is taken in one piece, so that the clock's own cost stays out of it.
    if (timings[0] < BRIEF_SECONDS) run.advance(run.times.length);
    else await run.proceed("timing the surrogate", options);
    timings[repeat] = run.seconds;
  }
  const seconds = timings.sort((a, b) => a - b)[timings.length >> 1];
  return {
    ...outcome,
    trained,
    comparison,
    estimate,
    reduced: { solution, seconds },
    failure: failure ?? options.signal?.reason,
  };
}

/** Writes whatever there is, and only then throws the failure, if there was one. */
export async function conclude(outcome: Outcome, folder: OutputFolder | undefined): Promise<Summary> {
  select(outcome.setup);
  await folder?.finish(outcome);
  if (outcome.failure !== undefined) throw outcome.failure;
  return summarize(outcome);
}
