import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { startFullRun } from "../src/execution/scenario-run.js";
import { parseModel } from "../src/model/model.js";
import { AdaptiveRun } from "../src/studies/adaptive-run.js";
import { Lockstep } from "../src/studies/comparison.js";
import type { Summary } from "../src/studies/results.js";
import { brief } from "../src/wording.js";
import { replyOf, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const PAPER = { warmup: 5, window: 4, snapshots: { every: 0.1 }, coarse: { factor: 2, step: 0.2 } };
// An indicator of one step grows with its length, which is four times the paper's here.
const THRESHOLDS = {
  kolmogorov: { residual: 2e-4, "two-grid": 2e-3, "augmented-residual": 2e-4, "augmented-coarse": 4e-5 },
  abc: { residual: 2e-4, "two-grid": 2e-3, "augmented-residual": 2e-4, "augmented-coarse": 2e-5 },
};

const dataset = (name: string): Record<string, object> => parse(readFileSync(`datasets/${name}.yaml`, "utf8"));

/** The table of docs/adaptive.md. For each flow and diffusivity, all indicators follow one full run. */
export function benchIndicators({ board }: Context): void {
  board.heading("Mean relative error (updates, modes, speed-up), on 16³ cells in 5000 steps");
  for (const [flow, thresholds] of Object.entries(THRESHOLDS)) {
    const plans = [
      { indicator: "none" },
      ...Object.entries(thresholds).map(([indicator, threshold]) => ({ indicator, threshold })),
    ];
    console.log(`\n| ${flow}: ε | ${plans.map(({ indicator }) => indicator).join(" | ")} |`);
    for (const epsilon of [1, 0.1, 0.05, 0.01]) {
      const followers = plans.map((plan) => {
        const text = JSON.stringify({ ...dataset(flow), adaptive: { ...PAPER, ...plan } });
        const { setup } = parseModel(flow, text, { parameters: { epsilon } });
        return new Lockstep(setup, new AdaptiveRun(setup, {}));
      });
      const full = startFullRun(followers[0].run.setup, followers);
      full.advance(full.times.length);
      const cells = followers.map((follower) => {
        const { updates, modes } = follower.run.course();
        const error = follower.errors().concentration.meanRelative;
        return `${brief(error, 2)} (${updates}, ${modes[0]}, ${brief(full.seconds / follower.run.seconds, 2)}×)`;
      });
      console.log(`| ${epsilon} | ${cells.join(" | ")} |`);
    }
  }
}

/** Runs that state a tolerance alone, and the paper's own settings on 32³ cells. */
export function benchAdaptive({ board, scratch }: Context): void {
  const verified = (
    title: string,
    name: string,
    changes: Record<string, unknown>,
  ): Required<Summary> & { nrmse: number } => {
    const path = variantOf(name, "adaptive", scratch, changes);
    const summary = replyOf<Required<Summary>>("adapt", path, "--verify", "--out", join(scratch, "adaptive"));
    const { fullSteps, steps, updates, modes, seconds, estimate, errors } = summary;
    board.heading(`${title}: ${updates} updates, ${Object.values(modes).join(" + ")} modes`);
    board.figure("full solve", seconds.full ?? Number.NaN, "s");
    board.figure("steps at full order", (100 * fullSteps) / steps, "%");
    board.figure("estimated NRMSE", Math.max(...Object.values(estimate).map(Number)));
    return { ...summary, nrmse: Math.max(...Object.values(errors).map(({ nrmse }) => nrmse)) };
  };
  for (const name of ["kolmogorov", "abc", "elder", "changing-coast"]) {
    for (const tolerance of [1e-2, 1e-3]) {
      const { nrmse, speedup } = verified(`${name} at ${tolerance}`, name, { adaptive: { tolerance } });
      board.figure("NRMSE", nrmse, "", { atMost: 2 * tolerance });
      board.figure("speed-up", speedup, "×", {
        atLeast: name === "changing-coast" && tolerance === 1e-2 ? 3 : 1 / 1.3,
      });
    }
  }
  const plain = verified("changing-coast, plain POD", "changing-coast", { adaptive: { indicator: "none" } });
  board.figure("NRMSE", plain.nrmse, "", { atLeast: 1e-2 });

  const { errors, speedup } = verified("kolmogorov on 32³ cells, augmented-coarse", "kolmogorov", {
    cells: [32, 32, 32],
    time: { end: 100, step: 0.005 },
    adaptive: { ...PAPER, indicator: "augmented-coarse", threshold: 1e-5 },
  });
  board.figure("mean relative error", errors.concentration.meanRelative, "", { atMost: 2e-3 });
  board.figure("speed-up", speedup, "×", { atLeast: 3 });
}
