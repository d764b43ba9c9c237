import { join } from "node:path";
import { ConvergenceError } from "../../../numerics/solve/settings.js";
import type { SolveError } from "../../errors.js";
import { type Executor, openExecutor } from "../../execution/executor.js";
import { clearStore, storing } from "../../execution/run-store.js";
import type { ScenarioResult } from "../../execution/scenario-run.js";
import type { Column } from "../../formats/csv.js";
import { prepareFolder } from "../../formats/files.js";
import type { Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { solveErrorOf } from "../failure.js";
import type { RunOptions } from "../results.js";

/** One series per observation, with a value per step. */
export type Observed = readonly Float64Array[];

export function observationColumns({ schedule, observations }: Setup, observed: Observed): Column[] {
  return [
    { name: "time", values: schedule.times.map((time) => Number(time.toPrecision(15))) },
    ...observations.map(({ name }, index) => ({ name, values: observed[index] })),
  ];
}

/** All that a study sees of a model, full or reduced. A run that fails gives undefined. */
export type Observe = (scenarios: readonly Values[]) => Promise<(Observed | undefined)[]>;

export interface FullOutcome extends ScenarioResult {
  readonly error?: SolveError;
}

/** A study's runs of the full model, which it counts. */
export class FullRuns {
  count = 0;
  /** Summed over the runs. */
  seconds = 0;
  /** Why the last one that failed did. */
  lastError: SolveError | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly executor: Executor,
    private readonly options: RunOptions,
  ) {}

  /** A whole run, with the states after `steps`. */
  async run(values: Values, steps: readonly number[] = []): Promise<FullOutcome> {
    const last = this.setup.schedule.times.length - 1;
    const result = await this.executor.run(
      values,
      steps.includes(last) ? steps : [...steps, last],
      this.options.signal,
    );
    const { failure } = result;
    const error = failure && solveErrorOf(this.setup, { failure: new ConvergenceError(failure.time, failure.failure) });
    this.count++;
    this.seconds += result.seconds;
    this.lastError = error ?? this.lastError;
    return { ...result, error };
  }

  /** The runs go side by side. */
  readonly observe: Observe = (scenarios) => {
    let done = 0;
    const report = (): void =>
      this.options.onProgress?.({ stage: `full run ${this.count + 1}`, done: done++, total: scenarios.length });
    report();
    return Promise.all(
      scenarios.map(async (values) => {
        const { observations, error } = await this.run(values);
        report();
        return error ? undefined : observations;
      }),
    );
  };
}

/** Finished runs are kept in the results folder until `study` ends, so that one that is started again repeats none. */
export async function withFullRuns<Result>(
  setup: Setup,
  options: RunOptions,
  study: (runs: FullRuns) => Promise<Result>,
): Promise<Result> {
  const store = options.out && join(options.out, "runs");
  if (options.out !== undefined) await prepareFolder(options.out);
  const opened = await openExecutor(setup, options);
  try {
    const result = await study(new FullRuns(setup, store ? storing(opened, store, setup.definition) : opened, options));
    if (store) clearStore(store);
    return result;
  } finally {
    await opened.close();
  }
}
