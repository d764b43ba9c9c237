import { cpSync, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { execute } from "./process.js";
import { measure, readRows, variantOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const CASES = [
  { folder: "henry-mod-40x20", dataset: "henry", cells: [40, 20], lead: 1 },
  { folder: "henry-mod-160x80", dataset: "henry", cells: [160, 80], lead: 3 },
  { folder: "elder-2d-120x60", dataset: "elder", cells: [120, 60], lead: 3 },
] as const;

/** Whole processes, at the same cells and steps. Ours writes all its fields and its report; MODFLOW the last step. */
export function benchAgainstModflow({ board, baseline, scratch, repeats }: Context): void {
  const executable = process.env.MF6;
  for (const { folder, dataset, cells, lead } of CASES) {
    const source = join(baseline, "modflow6", folder);
    board.heading(`MODFLOW 6: ${folder}`);
    if (!executable || !existsSync(source)) {
      board.skipped("MODFLOW 6", executable ? `${source} was not found` : "set MF6 to its executable");
      continue;
    }
    const [theirFolder, ourFolder] = ["modflow", "halocline"].map((name) => join(scratch, name, folder));
    cpSync(source, theirFolder, { recursive: true });
    const theirs = execute(existsSync(executable) ? resolve(executable) : executable, [], theirFolder);
    const ours = measure("simulate", variantOf(dataset, cells.join("x"), scratch, { cells }), ourFolder, repeats);
    board.figure("MODFLOW 6, whole process", theirs.seconds, "s");
    board.figure("halocline simulate, whole process", ours.wholeProcess, "s");
    board.figure("against MODFLOW 6", theirs.seconds / ours.wholeProcess, "×", { atLeast: lead });
    board.figure("final concentration, RMS difference over range", difference(source, ourFolder, cells));
  }
}

/** At MODFLOW's cell centres, where our value is the mean of the cell's four nodes. */
function difference(theirFolder: string, ourFolder: string, [columns, rows]: readonly [number, number]): number {
  const cells = readRows(join(theirFolder, "final_concentration.csv"));
  const nodes = readRows(join(ourFolder, "final.csv"));
  const corner = nodes[nodes.length - 1];
  const squares = cells.map(({ x, z, c }) => {
    const southWest = Math.floor((x / corner.x) * columns) + (columns + 1) * Math.floor((z / corner.z) * rows);
    const mean = [0, 1, columns + 1, columns + 2].reduce(
      (sum, step) => sum + nodes[southWest + step].concentration / 4,
      0,
    );
    return (mean - c) ** 2;
  });
  const range = nodes.reduce((most, { concentration }) => Math.max(most, concentration), 0);
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length) / range;
}
