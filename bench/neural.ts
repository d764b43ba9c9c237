import type { SampleSummary } from "../src/studies/samples.js";
import { replyOf, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const TOLERANCE = 2e-2;
const SAMPLES = 20;
const RANGES = { K: { value: 864, range: [600, 1300], scale: "log" }, Q: { value: 2.851, range: [2, 6] } };

/** Both methods on Henry's problem with ranges, trained to one tolerance and checked on the same unseen scenarios. */
export function benchNeural({ board, scratch }: Context): void {
  for (const method of ["galerkin", "neural"]) {
    const model = variantOf("henry", method, scratch, {
      parameters: RANGES,
      reduction: { method, tolerance: TOLERANCE },
    });
    const rom = `${model}.rom`;
    const { fullRuns = Number.NaN } = replyOf("train", model, "--out", rom, "--jobs", "1");
    const { modes, seconds, errors } = replyOf<SampleSummary>("verify", rom, "--samples", `${SAMPLES}`, "--jobs", "1");
    board.heading(`Henry over K and Q, ${method}: ${Object.values(modes).join(" + ")} modes`);
    board.figure("full runs", fullRuns);
    board.figure("training, with those", seconds.train, "s");
    board.figure("full solve", seconds.full, "s");
    board.figure("prediction", 1000 * seconds.reduced, "ms");
    for (const [field, { nrmse }] of Object.entries(errors))
      board.figure(`largest ${field} NRMSE of ${SAMPLES} unseen`, nrmse ?? Infinity, "", { atMost: TOLERANCE });
  }
}
