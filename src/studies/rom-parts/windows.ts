// What a .rom file holds of a surrogate whose bases are local in time. Each window's arrays have a prefix.
import * as z from "zod";
import { columnsOf } from "../../../numerics/dense/matrix.js";
import type { Problem } from "../../../numerics/problem.js";
import { coefficientStarts, type TrialSpace } from "../../../rom/trial-space.js";
import type { WindowedReduction } from "../../../rom/windows.js";
import { type ArrayReader, type Arrays, index } from "./arrays.js";
import { galerkinEntry, readGalerkin, writeGalerkin } from "./galerkin.js";

export const windowedEntry = z.object({
  kind: z.literal("windowed"),
  /** Per field, a window has the next `modes` of the file's modes. */
  windows: z.array(z.object({ from: z.number(), modes: z.array(index), reduction: galerkinEntry })).min(1),
});
type Entry = z.infer<typeof windowedEntry>;

/** Adds to `arrays`, and returns the manifest's entry. */
export function writeWindowed({ windows }: WindowedReduction, arrays: Arrays): Entry {
  const entries = windows.map(({ from, reduction, transfer }, i) => {
    const { space } = reduction;
    const shape = [transfer.length, coefficientStarts(space)[space.fields.length]];
    const own: Arrays = { transfer: { shape, values: Float64Array.from(transfer.flatMap((row) => [...row])) } };
    const entry = writeGalerkin(reduction, own);
    for (const [name, array] of Object.entries(own)) arrays[`window${i}_${name}`] = array;
    return { from, modes: space.fields.map(({ modes }) => modes.columns), reduction: entry };
  });
  return { kind: "windowed", windows: entries };
}

export function readWindowed(entry: Entry, problem: Problem, space: TrialSpace, read: ArrayReader): WindowedReduction {
  const total = (field: number): number => entry.windows.reduce((sum, { modes }) => sum + modes[field], 0);
  if (space.fields.some(({ modes }, field) => modes.columns !== total(field)))
    throw new Error("manifest.json does not fit its model");
  const taken = space.fields.map(() => 0);
  let columns = 0;
  const windows = entry.windows.map(({ from, modes: counts, reduction }, i) => {
    const readOwn: ArrayReader = (name, ...shape) => read(`window${i}_${name}`, ...shape);
    const fields = space.fields.map(({ modes: { rows, values }, lifting }, field) => {
      const first = taken[field];
      taken[field] += rows * counts[field];
      return { lifting, modes: { rows, columns: counts[field], values: values.subarray(first, taken[field]) } };
    });
    const own = { ...space, fields };
    const rows = coefficientStarts(own)[fields.length];
    const transfer = columnsOf({ rows, columns, values: readOwn("transfer", columns, rows) });
    columns = rows;
    return { from, transfer, reduction: readGalerkin(reduction, problem, own, readOwn) };
  });
  return { kind: "windowed", space, windows };
}
