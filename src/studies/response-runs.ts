import type { Responses } from "../../rom/responses.js";
import { openExecutor } from "../execution/executor.js";
import { pause } from "../execution/progress.js";
import type { Setup } from "../model/setup.js";
import type { RunOptions } from "./results.js";
import type { RunCosts } from "./training-runs.js";

/** A thread must build the model and make an idle run before its first response, which a few responses do not repay. */
const RESPONSES_PER_THREAD = 4;

/** Runs the full model for each rate alone, and adds the results to `responses`. */
export async function runResponses(setup: Setup, responses: Responses, options: RunOptions): Promise<RunCosts> {
  const total = responses.inputs.length;
  if (total === 0) return { fullSeconds: 0, waitedSeconds: 0 };
  const start = performance.now();
  const jobs = Math.min(options.jobs ?? 1, Math.floor(total / RESPONSES_PER_THREAD));
  const executor = await openExecutor(setup, { ...options, jobs });
  let done = 0;
  const report = (): Promise<void> => pause(options, { stage: "one rate at a time", done: done++, total });
  try {
    await report();
    const results = await Promise.all(
      responses.inputs.map((_, input) =>
        executor.perform({ values: setup.values, input }, options.signal).finally(report),
      ),
    );
    for (const { states, rate = Number.NaN } of results) responses.add({ states, rate });
    return {
      fullSeconds: results.reduce((sum, { seconds }) => sum + seconds, 0),
      waitedSeconds: (performance.now() - start) / 1000,
    };
  } finally {
    await executor.close();
  }
}
