import { readTable } from "../formats/table/table.js";
import { type DataValue, inlineSeries, tableSeries } from "./data/series.js";
import type { DataContext } from "./data-context.js";
import type { DataEntry } from "./data-schema.js";
import { ValueFault } from "./faults.js";
import type { Expectation } from "./limits.js";
import type { Path } from "./source.js";

/** Throws a ValueFault for the entry as a whole, an InputError for faults within a file, or a ReportedFault. */
export function readDataValue(context: DataContext, path: Path, entry: DataEntry, expectation: Expectation): DataValue {
  if (entry.series) return inlineSeries(context, path, entry, expectation);
  if (entry.file === undefined) throw new ValueFault("names no data", "Give it a file or a series.");
  return tableSeries(context, path, entry, expectation, readTable(context.files.read(entry.file), entry.file, entry));
}
