// A surrogate over two parameters for each kind of process, judged on scenarios that it has not seen.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseDocument } from "yaml";
import type { SampleSummary } from "../src/studies/samples.js";
import { replyOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const DECKS = ["island2d", "rebuilt-ates"];
const DATASETS = ["heat-storage", "dual-porosity", "lagoon", "coastal-wells"];
const SAMPLES = 10;
const TOLERANCE = 1e-2;

export function benchProcesses(context: Context): void {
  const data = process.env.HALOCLINE_REFERENCE_DATA;
  for (const deck of DECKS) {
    if (data) benchSurrogate(deck, imported(data, deck, context), context);
    else context.board.skipped(deck, "HALOCLINE_REFERENCE_DATA is not set");
  }
  for (const name of DATASETS) benchSurrogate(name, `datasets/${name}.yaml`, context);
}

function imported(data: string, deck: string, { scratch }: Context): string {
  const out = join(scratch, deck);
  const { file } = replyOf<{ file: string }>("import", join(data, "sutra", deck), "--out", out);
  const model = parseDocument(readFileSync(file, "utf8"));
  model.setIn(["parameters", "conductivityFactor"], { value: 1, range: [0.7, 1.4], scale: "log" });
  model.setIn(["parameters", "inflowFactor"], { value: 1, range: [0.7, 1.3] });
  model.set("reduction", { tolerance: TOLERANCE });
  const ranged = join(out, "ranged.yaml");
  writeFileSync(ranged, model.toString());
  return ranged;
}

function benchSurrogate(name: string, model: string, { board, scratch }: Context): void {
  const rom = join(scratch, `${name}.rom`);
  const { nodes, steps, modes = {}, fullRuns = Number.NaN, seconds } = replyOf("train", model, "--out", rom);
  board.heading(`${name}: ${nodes} nodes, ${steps} steps, ${Object.values(modes).join(" + ")} modes`);
  board.figure("full runs", fullRuns);
  board.figure("training, with those", seconds?.train ?? Number.NaN, "s");
  const checked = replyOf<SampleSummary>("verify", rom, "--samples", `${SAMPLES}`, "--jobs", "1");
  for (const [field, { nrmse }] of Object.entries(checked.errors))
    board.figure(`largest ${field} NRMSE of ${SAMPLES} unseen`, nrmse ?? Infinity, "", { atMost: TOLERANCE });
  board.figure("full solve", checked.seconds.full, "s");
  board.figure("surrogate against our full solve", checked.speedup, "×");
}
