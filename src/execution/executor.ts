import { existsSync } from "node:fs";
import type { Piscina } from "piscina";
import type { Values } from "../model/scenario.js";
import type { Setup } from "../model/setup.js";
import { runScenario, type ScenarioResult } from "./scenario-run.js";

/** Runs scenarios of one model at full order. The results do not depend on where they are computed. */
export interface Executor {
  run(values: Values, steps: readonly number[], signal?: AbortSignal): Promise<ScenarioResult>;
  close(): Promise<void>;
}

export interface ExecutorOptions {
  /** How many full runs may go side by side, on worker threads. The default is 1, on the calling thread. */
  readonly jobs?: number;
}

/** Threads need the built package. Without it, and for one job, the runs take turns on this thread. */
export async function openExecutor(setup: Setup, { jobs = 1 }: ExecutorOptions): Promise<Executor> {
  const worker = new URL("./worker.js", import.meta.url);
  if (jobs <= 1 || !existsSync(worker)) return inTurns(setup);
  const { Piscina } = await import("piscina");
  const pool: Piscina = new Piscina({
    filename: worker.href,
    minThreads: 0,
    maxThreads: jobs,
    idleTimeout: 600_000,
    workerData: setup.definition,
  });
  return {
    run: (values, steps, signal) =>
      pool.run({ values, steps }, { signal }).catch((error: unknown) => Promise.reject(signal?.reason ?? error)),
    close: () => pool.destroy(),
  };
}

function inTurns(setup: Setup): Executor {
  let queue: Promise<unknown> = Promise.resolve();
  let isClosed = false;
  return {
    run(values: Values, steps: readonly number[], signal?: AbortSignal): Promise<ScenarioResult> {
      const result = queue.then(() =>
        isClosed ? Promise.reject(new Error("The executor is closed")) : runScenario(setup, values, steps, { signal }),
      );
      queue = result.catch(() => {});
      return result;
    },
    async close(): Promise<void> {
      isClosed = true;
      await queue;
    },
  };
}
