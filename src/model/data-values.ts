import type { DataContext } from "./data-context.js";
import type { DataEntry } from "./data-schema.js";
import { ValueFault } from "./faults.js";
import type { Expectation } from "./limits.js";
import type { Path } from "./source.js";
import type { Value } from "./value.js";

/** Throws a ValueFault for the entry as a whole, an InputError for faults within a file, or a ReportedFault. */
export function readDataValue(_context: DataContext, _path: Path, _entry: DataEntry, _expectation: Expectation): Value {
  throw new ValueFault("cannot come from data");
}
