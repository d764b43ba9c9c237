import { existsSync } from "node:fs";
import { type Diagnostic, InputError } from "../errors.js";
import type { Definition } from "../model/definition.js";
import type { ScenarioResult } from "./scenario-run.js";
import type { Performer, Task } from "./tasks.js";

const ENTRY: URL = new URL("./worker.js", import.meta.url);

/** An error loses its class on the way from a thread, so faults in the input come back as data. */
export type ThreadReply = ScenarioResult | { readonly diagnostics: readonly Diagnostic[] };

/** Threads need the built package. */
export function hasThreads(): boolean {
  return existsSync(ENTRY);
}

/** Threads start as tasks arrive. Each builds the model from `definition` alone, and so cannot reach the disk. */
export async function onThreads(definition: Definition, jobs: number): Promise<Performer> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Task, ThreadReply>({
    filename: ENTRY.href,
    minThreads: 0,
    maxThreads: jobs,
    idleTimeout: 600_000,
    workerData: definition,
  });
  return {
    width: jobs,
    async perform(task: Task, signal?: AbortSignal): Promise<ScenarioResult> {
      const reply = await pool.run(task, { signal }).catch((error: unknown) => Promise.reject(signal?.reason ?? error));
      if ("diagnostics" in reply) throw new InputError(reply.diagnostics);
      return reply;
    },
    close: () => pool.destroy(),
  };
}
