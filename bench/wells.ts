import { join } from "node:path";
import { measure } from "./product.js";
import type { Context } from "./scoreboard.js";

// Q/(2πT)·ln(0.53935·side/radius), for a well at the centre of a square with a fixed head all round.
const EXACT_DRAWDOWN = (10_000 / (2 * Math.PI * 2500)) * Math.log((0.53935 * 3200) / 0.1);

/** A linear surrogate against our own full solve. */
export function benchPumpingTest({ board, scratch, repeats }: Context): void {
  const ours = measure("run", "datasets/pumping-test.yaml", join(scratch, "pumping-test"), repeats);
  const { nodes, steps, errors, observations } = ours.summary;
  board.heading(`pumping test: ${nodes} nodes, ${steps} steps`);
  board.figure("full solve", ours.full, "s");
  board.figure("reduced solve", 1000 * ours.reduced, "ms");
  board.figure("training", ours.train, "s");
  board.figure("surrogate against our full solve", ours.speedup, "×", { atLeast: 500 });
  board.figure("head maxAbsolute", errors?.head.maxAbsolute ?? Number.NaN, "m", { atMost: 4.2e-5 });
  const gap = Math.abs((observations?.inWell ?? Number.NaN) / EXACT_DRAWDOWN + 1);
  board.figure("drawdown in the well, off the exact one", 100 * gap, "%", { atMost: 1 });
}
