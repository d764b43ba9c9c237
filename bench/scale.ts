// The largest models, each beside one with a tenth of its nodes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { measure, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const STEPS = 10;

interface Family {
  readonly name: string;
  /** The cells along a short side, for the small and the large model. */
  readonly sides: readonly [number, number];
  write(side: number, steps: number, folder: string): string;
}

const henryTime = (steps: number): object => ({ end: `${steps} min`, step: "1 min" });

const FAMILIES: readonly Family[] = [
  {
    name: "flow in a plan",
    sides: [315, 999],
    write(side: number, steps: number, folder: string): string {
      const model = {
        physics: "flow",
        mesh: { box: { x: [0, 1000], y: [0, 1000], cells: [side, side] } },
        materials: [{ conductivity: "10 * exp(2 * sin(x / 70) * cos(y / 50))", thickness: 20, specificStorage: 1e-4 }],
        boundaries: [{ where: "left", head: 0 }, { recharge: 1e-3 }],
        wells: [{ name: "well", at: [600, 400], radius: 0.05, pumping: 500 }],
        initial: { head: 0 },
        time: { end: steps, step: 1 },
      };
      writeFileSync(join(folder, "plan.json"), JSON.stringify(model));
      return join(folder, "plan.json");
    },
  },
  {
    name: "variable density in a section",
    sides: [111, 353],
    write: (side, steps, folder) =>
      variantOf("henry", "section", folder, { cells: [2 * side, side], time: henryTime(steps), reduction: {} }),
  },
  {
    name: "variable density in a volume",
    sides: [21, 46],
    write: (side, steps, folder) =>
      variantOf("henry", "volume", folder, {
        mesh: { box: { x: [0, 2], y: [0, 1], z: [0, 1], cells: [2 * side, side, side] } },
        materials: [{ conductivity: "K * exp(sin(5 * x) * cos(7 * y + 3 * z))", porosity: 0.35, diffusion: 1.62925 }],
        time: henryTime(steps),
        observations: [],
        reduction: {},
      }),
  },
];

export function benchScale({ board, scratch }: Context): void {
  const out = join(scratch, "scale");
  for (const { name, sides, write } of FAMILIES) {
    const [small, large] = sides.map((side) => measure("simulate", write(side, STEPS, scratch), out, 1));
    board.heading(`${name}: ${large.summary.nodes} nodes against ${small.summary.nodes}, ${STEPS} steps`);
    board.figure("whole process, with its files", large.wholeProcess, "s");
    board.figure("time per step, assembly and analysis included", large.full / STEPS, "s");
    board.figure("  over that of the small model", large.full / small.full, "×", { atMost: 20 });
    board.figure("peak memory", large.megabytes, "MB", { atMost: 4000 });
    board.figure("  over that of the small model", large.megabytes / small.megabytes, "×", { atMost: 13 });
  }
  const [brief, long] = [100, 1000].map((steps) => measure("simulate", FAMILIES[1].write(80, steps, scratch), out, 1));
  board.heading(`variable density in a section: ${long.summary.nodes} nodes, 1000 steps against 100`);
  board.figure("peak memory, over that of the short run", long.megabytes / brief.megabytes, "×", { atMost: 1.1 });
}
