// Surrogates over ranges of parameters, judged on scenarios that they have not seen.
import { join } from "node:path";
import type { SampleSummary } from "../src/studies/samples.js";
import { measure, replyOf, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const SAMPLES = 20;
const EQUAL_MODES = 30;

export function benchHenryScenarios(context: Context): void {
  benchRanges("henry-scenarios", 50, context);
}

export function benchCoast(context: Context): void {
  benchRanges("coast", 200, context);
}

/** Full runs go side by side, each on one thread. The speed-up comes from a run that has the machine to itself. */
function benchRanges(dataset: string, leastSpeedup: number, { board, scratch }: Context): void {
  const rom = join(scratch, `${dataset}.rom`);
  const {
    nodes,
    steps,
    modes = {},
    fullRuns = Number.NaN,
    seconds,
  } = replyOf("train", `datasets/${dataset}.yaml`, "--out", rom);
  board.heading(`${dataset}: ${nodes} nodes, ${steps} steps, ${Object.values(modes).join(" + ")} modes`);
  board.figure("full runs", fullRuns);
  board.figure("training, with those", seconds?.train ?? Number.NaN, "s");

  const checked = replyOf<SampleSummary>("verify", rom, "--samples", `${SAMPLES}`, "--out", join(scratch, dataset));
  const { samples, tolerance = Number.NaN, withinTolerance = 0 } = checked;
  board.figure(`of ${SAMPLES} unseen scenarios, within ${tolerance}`, withinTolerance, "", { atLeast: SAMPLES - 1 });
  for (const [field, { nrmse }] of Object.entries(checked.errors)) {
    board.figure(`largest ${field} NRMSE`, nrmse ?? Infinity, "", { atMost: 2 * tolerance });
    const ratios = samples.map((sample) => (sample.estimate[field] ?? Infinity) / (sample.nrmse[field] ?? Number.NaN));
    board.figure("  estimate over true error, least", Math.min(...ratios), "×");
    board.figure("  estimate over true error, largest", Math.max(...ratios), "×");
    const inBand = ratios.filter((ratio) => ratio >= 0.5 && ratio <= 10).length;
    board.figure("  estimates between 0.5× and 10×", (100 * inBand) / SAMPLES, "%", { atLeast: 90 });
  }

  const timed = replyOf("verify", rom);
  board.figure("full solve", timed.seconds?.full ?? Number.NaN, "s");
  board.figure("reduced solve", 1000 * (timed.seconds?.reduced ?? Number.NaN), "ms");
  board.figure("surrogate against our full solve", timed.speedup ?? Number.NaN, "×", { atLeast: leastSpeedup });
  board.figure("runs to break even", timed.breakEven ?? Infinity);
}

/** How a surrogate's cost depends on the mesh, with dispersion and a switching boundary. One scenario serves for that. */
export function benchRefinement({ board, scratch }: Context): void {
  board.heading(`henry-scenarios on two meshes, with ${EQUAL_MODES} modes`);
  const [coarse, fine] = [40, 80].map((rows) => {
    const changes = { cells: [2 * rows, rows], parameters: { K: 864, Q: 5.702 }, reduction: { modes: EQUAL_MODES } };
    const { summary, reduced } = measure(
      "run",
      variantOf("henry-scenarios", `${rows}`, scratch, changes),
      join(scratch, "refined"),
      1,
    );
    board.figure(`reduced solve, ${summary.nodes} nodes`, 1000 * reduced, "ms");
    return reduced;
  });
  board.figure("cost of four times the nodes", fine / coarse, "×", { atMost: 1.5 });
}
