import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import type { Summary } from "../src/studies/results.js";
import type { SampleSummary } from "../src/studies/samples.js";
import { execute } from "./process.js";
import type { Context } from "./scoreboard.js";

const TOLERANCE = 2e-2;
const SAMPLES = 20;
const RANGES = { K: { value: 864, range: [600, 1300], scale: "log" }, Q: { value: 2.851, range: [2, 6] } };

/** Both methods on Henry's problem with ranges, trained to one tolerance and checked on the same unseen scenarios. */
export function benchNeural({ board, scratch }: Context): void {
  const henry = parse(readFileSync("datasets/henry.yaml", "utf8"));
  const reply = (...args: string[]): string =>
    execute(process.execPath, ["dist/cli.js", ...args, "--jobs", "1", "--json", "--quiet"]).stdout;
  for (const method of ["galerkin", "neural"]) {
    const [model, rom] = ["json", "rom"].map((ending) => join(scratch, `henry-${method}.${ending}`));
    writeFileSync(model, JSON.stringify({ ...henry, parameters: RANGES, reduction: { method, tolerance: TOLERANCE } }));
    const { fullRuns = Number.NaN }: Summary = JSON.parse(reply("train", model, "--out", rom));
    const { modes, seconds, errors }: SampleSummary = JSON.parse(reply("verify", rom, "--samples", `${SAMPLES}`));
    board.heading(`Henry over K and Q, ${method}: ${Object.values(modes).join(" + ")} modes`);
    board.figure("full runs", fullRuns);
    board.figure("training, with those", seconds.train, "s");
    board.figure("full solve", seconds.full, "s");
    board.figure("prediction", 1000 * seconds.reduced, "ms");
    for (const [field, { nrmse }] of Object.entries(errors))
      board.figure(`largest ${field} NRMSE of ${SAMPLES} unseen`, nrmse ?? Infinity, "", { atMost: TOLERANCE });
  }
}
