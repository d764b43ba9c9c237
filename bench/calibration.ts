// Five layers of a Henry section from noisy data, with and without a surrogate.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CalibrationSummary } from "../src/studies/calibration/summary.js";
import { readRows, replyOf, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";
import { noisyTable } from "./synthetic.js";

const TRUTH: Record<string, number> = { K1: 430, K2: 1200, K3: 600, K4: 1500, K5: 800 };
const [HEAD_NOISE, CONCENTRATION_NOISE] = [2e-4, 0.3];
const STEPS_PER_READING = 25;

export function benchCalibration({ board, scratch }: Context): void {
  const model = variantOf("henry-calibration", "fine", scratch, { cells: [160, 80] });
  const out = join(scratch, "calibration");
  const settings = Object.entries(TRUTH).flatMap(([name, value]) => ["--set", `${name}=${value}`]);
  const { nodes, observations = {} } = replyOf("simulate", model, "--out", out, ...settings);
  const deviations = Object.fromEntries(
    Object.keys(observations).map((name) => [name, name.startsWith("h") ? HEAD_NOISE : CONCENTRATION_NOISE]),
  );
  const table = noisyTable(readRows(join(out, "observations.csv")), deviations, STEPS_PER_READING, 1);
  writeFileSync(join(scratch, "henry-calibration.csv"), table);

  board.heading(`henry-calibration: ${nodes} nodes, five layers`);
  const [reduced, full] = [[], ["--full"]].map((flags) =>
    replyOf<CalibrationSummary>("calibrate", model, "--out", out, "--jobs", "1", ...flags),
  );
  const layers = Object.entries(TRUTH).map(([name, truth]) => ({
    isRecovered: reduced.intervals[name][0] < truth && truth < reduced.intervals[name][1],
    gap: Math.abs(Number(reduced.parameters[name]) / Number(full.parameters[name]) - 1),
  }));
  board.figure("layers within their 95% intervals", layers.filter((each) => each.isRecovered).length, "", {
    atLeast: 5,
  });
  board.figure("largest gap to the estimates of --full", 100 * Math.max(...layers.map(({ gap }) => gap)), "%", {
    atMost: 1,
  });
  board.figure("full runs", reduced.fullRuns);
  board.figure("full runs of --full", full.fullRuns);
  board.figure("fewer full runs", full.fullRuns / reduced.fullRuns, "×", { atLeast: 4 });
  board.figure("time, training included", reduced.seconds.study, "s");
  board.figure("time of --full", full.seconds.study, "s");
  board.figure("less time", full.seconds.study / reduced.seconds.study, "×", { atLeast: 3 });
}
