import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import type { Summary } from "../src/studies/results.js";
import { execute, median } from "./process.js";

const PRINT_PEAK_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Medians over fresh processes, except for memory, which is the largest. */
export interface Measured {
  readonly summary: Summary;
  readonly full: number;
  readonly reduced: number;
  readonly train: number;
  readonly speedup: number;
  readonly wholeProcess: number;
  readonly megabytes: number;
}

/** Runs the built command line, as a user would. */
export function measure(command: "run" | "simulate", model: string, out: string, repeats: number): Measured {
  const args = ["--import", PRINT_PEAK_MEMORY, "dist/cli.js", command, model, "--out", out, "--json", "--quiet"];
  const runs = Array.from({ length: repeats }, () => execute(process.execPath, args));
  const summaries: Summary[] = runs.map(({ stdout }) => JSON.parse(stdout));
  const typical = (pick: (summary: Summary) => number | undefined): number =>
    median(summaries.map((summary) => pick(summary) ?? Number.NaN));
  return {
    summary: summaries[0],
    full: typical(({ seconds }) => seconds?.full),
    reduced: typical(({ seconds }) => seconds?.reduced),
    train: typical(({ seconds }) => seconds?.train),
    speedup: typical(({ speedup }) => speedup),
    wholeProcess: median(runs.map(({ seconds }) => seconds)),
    megabytes: Math.max(...runs.map(({ stderr }) => (Number(stderr) * 1024) / 1e6)),
  };
}

/** What a command prints with `--json`, also when it misses its tolerance. */
export function replyOf<Reply = Summary>(...args: string[]): Reply {
  return JSON.parse(execute(process.execPath, ["dist/cli.js", ...args, "--json", "--quiet"], undefined, 1).stdout);
}

/** Writes a dataset into `folder` with other cell counts, or other sections, and returns its path. */
export function variantOf(
  dataset: string,
  name: string,
  folder: string,
  { cells, ...sections }: Record<string, unknown>,
): string {
  const model = { ...parse(readFileSync(`datasets/${dataset}.yaml`, "utf8")), ...sections };
  model.mesh.box.cells = cells ?? model.mesh.box.cells;
  const path = join(folder, `${dataset}-${name}.json`);
  writeFileSync(path, JSON.stringify(model));
  return path;
}

/** The rows of a CSV file of plain numbers. */
export function readRows(path: string): Record<string, number>[] {
  const [header, ...rows] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, Number(row[column])])));
}
