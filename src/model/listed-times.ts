import { readTimes, timeColumn } from "./data/times.js";
import type { TableEntry } from "./data-schema.js";
import { ValueFault } from "./faults.js";
import { sharedTable } from "./mesh/numbering.js";
import type { ValueReader } from "./reader.js";
import { DIMENSIONS } from "./units.js";
import type { Scalar } from "./value.js";

const PATH = ["time", "times"];
const REMEDY = "List the end of each step, in order.";

/** The ends of the steps, from a list or a table. A first 0 is the start. Undefined after a fault. */
export function readListedTimes(reader: ValueReader, entry: readonly Scalar[] | TableEntry): number[] | undefined {
  return reader.attempt(PATH, () => {
    const times = "length" in entry ? inline(reader, entry) : tabled(reader, entry);
    if (times.some(Number.isNaN)) return undefined;
    const ends = times[0] === 0 ? times.slice(1) : times;
    const early = ends.findIndex((time, step) => time <= (ends[step - 1] ?? 0));
    if (early >= 0) throw new ValueFault(`${ends[early]} is not after ${ends[early - 1] ?? 0}`, REMEDY);
    if (ends.length === 0) throw new ValueFault("has no time after 0", REMEDY);
    return ends;
  });
}

function inline(reader: ValueReader, written: readonly Scalar[]): number[] {
  return written.map((time, index) => reader.number([...PATH, index], time, { dimension: DIMENSIONS.time }));
}

function tabled(reader: ValueReader, entry: TableEntry): number[] {
  if (entry.file === undefined) throw new ValueFault("names no file", "Write { file: times.csv }, or a list.");
  const table = sharedTable(reader, entry.file, entry);
  return [...readTimes(table, timeColumn(table, entry), entry, reader)];
}
