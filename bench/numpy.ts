import { existsSync } from "node:fs";
import { join } from "node:path";
import { flopsOfRun, peakFlops } from "./arithmetic.js";
import { execute, pythonWithScipy } from "./process.js";
import { measure } from "./product.js";
import type { Context, Goal } from "./scoreboard.js";

interface Goals {
  readonly error: readonly ["finalRmse" | "finalRelative", Goal];
  readonly full: Goal;
  readonly reduced: Goal;
  readonly speedup?: Goal;
  readonly megabytes?: Goal;
}

const GOALS: Record<"henry" | "elder", Goals> = {
  henry: { error: ["finalRmse", { atMost: 0.06 }], full: { atLeast: 30 }, reduced: { atLeast: 5 } },
  elder: {
    error: ["finalRelative", { atMost: 1e-3 }],
    full: { atLeast: 20 },
    reduced: { atLeast: 4 },
    speedup: { atLeast: 300 },
    megabytes: { atMost: 500 },
  },
};

/** The main job on one dataset, beside the same job on NumPy and SciPy. */
export async function benchAgainstNumpy(
  name: keyof typeof GOALS,
  { board, baseline, scratch, repeats }: Context,
): Promise<void> {
  const goals = GOALS[name];
  const ours = measure("run", `datasets/${name}.yaml`, join(scratch, name), repeats);
  const { nodes, steps, errors } = ours.summary;
  board.heading(`${name}: ${nodes} nodes, ${steps} steps`);
  board.figure("full solve", ours.full, "s");
  board.figure("reduced solve", 1000 * ours.reduced, "ms");
  board.figure("training", ours.train, "s");
  board.figure("surrogate against our full solve", ours.speedup, "×", goals.speedup);
  board.figure(
    `concentration ${goals.error[0]}`,
    errors?.concentration[goals.error[0]] ?? Number.NaN,
    "",
    goals.error[1],
  );
  board.figure("peak memory of the main job", ours.megabytes, "MB", goals.megabytes);
  const [flops, peak] = [await flopsOfRun(join(scratch, name, "surrogate.rom")), peakFlops()];
  board.figure("flops of a reduced step", flops / steps);
  board.figure(
    `their rate, over the SIMD peak of ${(peak / 1e9).toFixed(0)} Gflop/s`,
    (100 * flops) / ours.reduced / peak,
    "%",
  );

  const script = join(baseline, "numpy_baseline.py");
  const python = pythonWithScipy();
  if (!existsSync(script) || !python) {
    board.skipped("NumPy", existsSync(script) ? "no Python with SciPy was found" : `${script} was not found`);
    return;
  }
  const theirs: { fullSeconds: number; reducedSeconds: number } = JSON.parse(execute(python, [script, name]).stdout);
  board.figure("NumPy full solve", theirs.fullSeconds, "s");
  board.figure("NumPy reduced solve", 1000 * theirs.reducedSeconds, "ms");
  board.figure("full solve against NumPy", theirs.fullSeconds / ours.full, "×", goals.full);
  board.figure("reduced solve against NumPy", theirs.reducedSeconds / ours.reduced, "×", goals.reduced);
}
