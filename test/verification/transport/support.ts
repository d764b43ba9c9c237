import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Model, Solution } from "../../../src/index.js";
import { simulate } from "../../support/aquifers.js";

export const REFERENCE = process.env.HALOCLINE_REFERENCE_DATA;

/** The rows of a published table, by the names in its header. */
export function benchmark(name: string) {
  const text = readFileSync(join(REFERENCE ?? "", "benchmarks", `${name}.csv`), "utf8");
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((key, column) => [key, row[column]])));
}

/** Runs a model file as it is written, keeping its fluxes and budget lines. */
export function withBudget({ setup: { model, schedule, solver } }: Model) {
  return simulate(model.aquifer, schedule.scheme === "steady" ? [] : [...schedule.times], { ...solver, ...schedule });
}

/** The concentration at each node, less the exact one. */
export function misses(
  { coordinates: { x, y, z }, fields }: Solution,
  exact: (x: number, y: number, z: number) => number,
) {
  return fields.concentration.map((value, node) => value - exact(x[node], y?.[node] ?? 0, z?.[node] ?? 0));
}
