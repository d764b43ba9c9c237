// The kinds of full run. A task and its result are plain data, so they can cross to another thread or machine.
import { Responses } from "../../rom/responses.js";
import type { Values } from "../model/scenario.js";
import { inScenario, type Setup } from "../model/setup.js";
import { runScenario, type ScenarioResult } from "./scenario-run.js";

export type Task =
  /** A run as far as the last of `steps`. One that is watched comes back with its warnings. */
  | { readonly values: Values; readonly steps: readonly number[]; readonly isWatched?: boolean }
  /** A linear model's response to one of its rates alone. */
  | { readonly values: Values; readonly input: number };

/** A place where tasks are done: this thread, other threads, or a queue. */
export interface Performer {
  /** How many tasks are worth having under way at once. */
  readonly width: number;
  perform(task: Task, signal?: AbortSignal): Promise<ScenarioResult>;
  /** Is told of a task whose result came from elsewhere, so that a copy of it can be cleared away with the rest. */
  forget?(task: Task): void;
  close(): Promise<void>;
}

/** Does the tasks on this thread, one after another. */
export function inTurns(setup: Setup): Performer {
  let queue: Promise<unknown> = Promise.resolve();
  let isClosed = false;
  // The responses of one scenario share their idle run.
  let latest: { readonly scenario: string; readonly responses: Responses } | undefined;

  async function perform(task: Task, signal: AbortSignal | undefined): Promise<ScenarioResult> {
    if (isClosed) throw new Error("The executor is closed");
    if ("steps" in task) return runScenario(setup, task.values, task.steps, { signal }, task.isWatched);
    await new Promise((resolve) => setImmediate(resolve));
    signal?.throwIfAborted();
    const start = performance.now();
    const { model, schedule, solver } = inScenario(setup, task.values);
    const scenario = JSON.stringify(task.values);
    if (latest?.scenario !== scenario)
      latest = { scenario, responses: new Responses(model.problem, schedule.times, solver) };
    return { ...latest.responses.compute(task.input), observations: [], seconds: (performance.now() - start) / 1000 };
  }

  return {
    width: 1,
    perform(task: Task, signal?: AbortSignal): Promise<ScenarioResult> {
      const result = queue.then(() => perform(task, signal));
      queue = result.catch(() => {});
      return result;
    },
    async close(): Promise<void> {
      isClosed = true;
      await queue;
    },
  };
}
