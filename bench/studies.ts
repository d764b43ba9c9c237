// Optimisation and ensembles against the full model alone, and two threads against one.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { EnsembleSummary, OptimizationSummary } from "../src/index.js";
import type { Figures } from "./ensemble-run.js";
import { execute, median } from "./process.js";
import { replyOf, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const MEMBERS = 10_000;
const THREADED_MEMBERS = 24;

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

export function benchThreads({ board, scratch, repeats }: Context): void {
  board.heading(`henry-scenarios at 80 × 40 cells: ${THREADED_MEMBERS} full runs`);
  if (availableParallelism() < 2) {
    board.skipped("two threads against one", "there is one core");
    return;
  }
  const model = variantOf("henry-scenarios", "threads", scratch, { cells: [80, 40] });
  const flags = ["--full", "--members", `${THREADED_MEMBERS}`, "--out", join(scratch, "threads")];
  const secondsOn = (jobs: string): number =>
    replyOf<EnsembleSummary>("ensemble", model, ...flags, "--jobs", jobs).seconds.study;
  const ratios = Array.from({ length: repeats }, () => secondsOn("1") / secondsOn("2"));
  board.figure("two threads against one", median(ratios), "×", { atLeast: 1.7 });
}
