// Optimisation and ensembles against the full model alone, and two threads against one.
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { EnsembleSummary, OptimizationSummary } from "../src/index.js";
import type { Figures } from "./ensemble-run.js";
import { execute, median } from "./process.js";
import { replyOf, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const MEMBERS = 10_000;
const THREADED_MEMBERS = 64;

export function benchOptimization({ board, scratch }: Context): void {
  const flags = ["--out", join(scratch, "optimization"), "--jobs", "1"];
  const [reduced, full] = [[], ["--full"]].map((more) =>
    replyOf<OptimizationSummary>("optimize", "datasets/well-field.yaml", ...flags, ...more),
  );
  // All its limits are lower ones.
  const excess = Math.max(0, ...reduced.constraints.map(({ value, limit }) => (limit - value) / Math.abs(limit)));
  board.heading("well-field: the largest pumping");
  board.figure("largest excess over a limit, on the full model", 100 * excess, "%", { atMost: 0.5 });
  board.figure("gap to the objective of --full", 100 * Math.abs(reduced.objective / full.objective - 1), "%", {
    atMost: 0.5,
  });
  board.figure("full runs", reduced.fullRuns);
  board.figure("full runs of --full", full.fullRuns);
}

export function benchEnsemble({ board, scratch }: Context): void {
  const words = ["bench/ensemble-run.ts", "datasets/henry-scenarios.yaml", join(scratch, "ensemble"), `${MEMBERS}`];
  const { stdout } = execute(process.execPath, ["--expose-gc", "--import", "tsx", ...words]);
  const { summary, seconds, readings, peakBytes }: Figures = JSON.parse(stdout);
  const worst = Math.max(...Object.values(summary.errors ?? {}).map(({ nrmse }) => nrmse));
  const late = readings.slice(readings.length / 2).map(({ liveBytes }) => liveBytes);
  board.heading(`henry-scenarios: ${MEMBERS} members`);
  board.figure("full runs", summary.fullRuns);
  board.figure("mean time of those", summary.seconds.full, "s");
  board.figure("whole study, training included", seconds, "s");
  board.figure("faster than full runs", (MEMBERS * summary.seconds.full) / seconds, "×", { atLeast: 20 });
  board.figure(`largest NRMSE of ${summary.checks.length} checked members`, worst, "", { atMost: summary.tolerance });
  board.figure("growth of live memory over the second half", late[late.length - 1] / late[0], "×", { atMost: 1.1 });
  board.figure("peak memory", peakBytes / 1e6, "MB");
}

export async function benchThreads({ board, scratch, repeats }: Context): Promise<void> {
  board.heading(`henry-scenarios at 80 × 40 cells: ${THREADED_MEMBERS} full runs`);
  if (availableParallelism() < 2) {
    board.skipped("two threads against one", "there is one core");
    return;
  }
  const model = variantOf("henry-scenarios", "threads", scratch, { cells: [80, 40] });
  const secondsOf = async (members: number, jobs: number, out: string): Promise<number> => {
    const flags = ["--full", "--members", `${members}`, "--jobs", `${jobs}`, "--out", join(scratch, out), "--json"];
    const { stdout } = await promisify(execFile)(process.execPath, ["dist/cli.js", "ensemble", model, ...flags]);
    return (JSON.parse(stdout) as EnsembleSummary).seconds.study;
  };
  const [threads, processes]: number[][] = [[], []];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const alone = await secondsOf(THREADED_MEMBERS, 1, "threads");
    threads.push(alone / (await secondsOf(THREADED_MEMBERS, 2, "threads")));
    const halves = await Promise.all(["first", "second"].map((out) => secondsOf(THREADED_MEMBERS / 2, 1, out)));
    processes.push(alone / Math.max(...halves));
  }
  board.figure("two threads against one", median(threads), "×", { atLeast: 1.7 });
  // Cores that share a cache or a host give less than twice, whatever the program.
  board.figure("two separate processes against one", median(processes), "×");
}
