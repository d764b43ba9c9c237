import type { Values } from "../model/scenario.js";
import type { Setup } from "../model/setup.js";
import { onQueue, type QueueOptions } from "./queue/with-queue.js";
import type { ScenarioResult } from "./scenario-run.js";
import { inTurns, type Performer } from "./tasks.js";
import { hasThreads, onThreads } from "./threads.js";

/** Runs scenarios of one model at full order. The results do not depend on where they are computed. */
export interface Executor extends Performer {
  run(values: Values, steps: readonly number[], signal?: AbortSignal): Promise<ScenarioResult>;
}

export interface ExecutorOptions extends QueueOptions {
  /** How many full runs may go side by side, on worker threads. The default is 1, on the calling thread. */
  readonly jobs?: number;
}

export async function openExecutor(setup: Setup, options: ExecutorOptions): Promise<Executor> {
  const { jobs = 1, queue } = options;
  const performer =
    queue !== undefined
      ? await onQueue(setup.definition, queue, options)
      : jobs > 1 && hasThreads()
        ? await onThreads(setup.definition, jobs)
        : inTurns(setup);
  return { ...performer, run: (values, steps, signal) => performer.perform({ values, steps }, signal) };
}
