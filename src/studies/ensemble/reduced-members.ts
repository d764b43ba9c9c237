// Members on a surrogate, on this thread or on several.
import { existsSync } from "node:fs";
import type { Values } from "../../model/scenario.js";
import { encodeRom } from "../rom-file.js";
import { ReducedRun } from "../runs.js";
import type { Trained } from "../trained.js";

const TASKS_PER_THREAD = 8;

/** Plain data, so that it can cross to another thread. */
export interface ReducedTask {
  readonly scenarios: readonly Values[];
  /** Those after which the coefficients are wanted. */
  readonly steps: readonly number[];
}

export interface ReducedResult {
  readonly observations: readonly Float64Array[];
  readonly coefficients: readonly Float64Array[];
  /** Per field. It is infinite if the surrogate failed. */
  readonly estimate: readonly number[];
  /** With the estimate. */
  readonly seconds: number;
}

export interface ReducedMembers {
  /** `onDone` is told how many more are finished, and may throw to stop the rest. */
  run(task: ReducedTask, onDone: (count: number) => Promise<void>): Promise<ReducedResult[]>;
  close(): Promise<void>;
}

export function reducedRunner({ setup, reduction, calibration }: Trained): (task: ReducedTask) => ReducedResult[] {
  const run = new ReducedRun(setup, reduction);
  return ({ scenarios, steps }) =>
    scenarios.map((values) => {
      const start = performance.now();
      run.setup = { ...setup, values: { ...setup.values, ...values } };
      run.start();
      const coefficients = steps.flatMap((step) => (run.advance(step + 1) ? run.state.slice() : []));
      const estimate = run.advance(run.times.length) ? run.estimate(calibration) : calibration.map(() => Infinity);
      return {
        observations: run.observations.map((series) => series.slice()),
        coefficients,
        estimate: estimate.map((each) => (Number.isNaN(each) ? Infinity : each)),
        seconds: (performance.now() - start) / 1000,
      };
    });
}

/** Threads need the built package. The results do not depend on their number. */
export async function openReducedMembers(trained: Trained, jobs: number = 1): Promise<ReducedMembers> {
  const worker = new URL("./member-worker.js", import.meta.url);
  if (jobs <= 1 || !existsSync(worker)) return onThisThread(trained);
  const { Piscina } = await import("piscina");
  const pool = new Piscina<ReducedTask, ReducedResult[]>({
    filename: worker.href,
    minThreads: 0,
    maxThreads: jobs,
    idleTimeout: 600_000,
    workerData: encodeRom(trained),
  });
  return {
    async run({ scenarios, steps }: ReducedTask, onDone: (count: number) => Promise<void>): Promise<ReducedResult[]> {
      const size = Math.ceil(scenarios.length / (TASKS_PER_THREAD * jobs));
      const parts = Array.from({ length: Math.ceil(scenarios.length / size) }, async (_, part) => {
        const results = await pool.run({ scenarios: scenarios.slice(part * size, (part + 1) * size), steps });
        await onDone(results.length);
        return results;
      });
      return (await Promise.all(parts)).flat();
    },
    close: () => pool.destroy(),
  };
}

function onThisThread(trained: Trained): ReducedMembers {
  const runner = reducedRunner(trained);
  return {
    async run({ scenarios, steps }: ReducedTask, onDone: (count: number) => Promise<void>): Promise<ReducedResult[]> {
      const results: ReducedResult[] = [];
      for (const values of scenarios) {
        results.push(...runner({ scenarios: [values], steps }));
        await onDone(1);
      }
      return results;
    },
    close: async () => {},
  };
}
