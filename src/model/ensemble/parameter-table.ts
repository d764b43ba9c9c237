// Sets of parameter values that belong together, such as the samples of a posterior.
import type { TableColumn } from "../../formats/table/headings.js";
import { readTable } from "../../formats/table/table.js";
import { brief, listed, nearest } from "../../wording.js";
import { checkCells, quantities, selectRows } from "../data/columns.js";
import { parameterOf } from "../data/parameter-columns.js";
import type { Parameter } from "../parameters.js";
import type { ValueReader } from "../reader.js";
import type { Setup } from "../setup.js";
import type { EnsembleEntry } from "./schema.js";

const PATH = ["ensemble", "table"];
const BOOKKEEPING = /^(?:id|name|scenario|run|member|sample|chain|step|draw|iteration|objective|log.?posterior|)$/i;
// A value that was written with six digits may lie this far outside its range.
const ROUND_OFF = 1e-5;

export interface ParameterTable {
  readonly file: string;
  /** By parameter, a value per row. */
  readonly columns: ReadonlyMap<string, Float64Array>;
  readonly rows: number;
}

/** It throws what `reader.attempt` reports. */
export function readParameterTable(
  reader: ValueReader,
  { parameters, units }: Setup,
  written: NonNullable<EnsembleEntry["table"]>,
): ParameterTable {
  const entry = typeof written === "string" ? { file: written } : written;
  const warn = (cause: string): void => reader.source.warn(PATH, cause);
  const whole = readTable(reader.files.read(entry.file), entry.file, entry);
  const names = parameters.map(({ name }) => name);
  const used = new Map<Parameter, TableColumn>();
  for (const column of whole.columns) {
    const parameter = parameterOf(column, parameters);
    if (parameter && used.has(parameter))
      throw whole.error(`an earlier column gives ${parameter.name} too`, "Keep one of them.", column);
    if (parameter) used.set(parameter, column);
    else if (whole.kind(column) === "number" && !BOOKKEEPING.test(column.name) && !entry.rows?.[column.name]) {
      const guess = nearest(column.name, names);
      warn(
        `the column "${column.name}" names no parameter, and is left out${guess ? `. Did you mean "${guess}"?` : ""}`,
      );
    }
  }
  if (used.size === 0)
    throw whole.error(
      "no column names a parameter",
      names.length > 0 ? `Head the columns with any of ${listed(names, "or")}.` : "The model has none.",
    );
  const table = selectRows(whole, entry, [...used.values()], warn);
  const columns = Array.from(used, ([{ name, range, value, dimension }, column]): [string, Float64Array] => {
    if (!range || typeof value !== "number")
      throw table.error(`${name} is not a number with a range`, "Give it one, or remove the column.", column);
    const [low, high] = range;
    const allows = (each: number): boolean =>
      each >= low - ROUND_OFF * Math.abs(low) && each <= high + ROUND_OFF * Math.abs(high);
    const { values } = quantities(table, column, units, { dimension }, { key: "unit" });
    checkCells(table, column, values, { limit: { wording: `in its range, ${brief(low)} to ${brief(high)}`, allows } });
    return [name, values.map((each) => Math.min(high, Math.max(low, each)))];
  });
  return { file: entry.file, columns: new Map(columns), rows: table.rows.length };
}
