// The table that `predict --scenarios` reads, and the one that it writes.
import { type Column, csvChunks } from "../formats/csv.js";
import { readBytes } from "../formats/files.js";
import { withoutSettings } from "../formats/table/remedies.js";
import { readTable, type Table } from "../formats/table/table.js";
import { quantities } from "../model/data/columns.js";
import { parameterOf } from "../model/data/parameter-columns.js";
import type { ParameterValues } from "../model/definition.js";
import type { Setup } from "../model/setup.js";
import { listed, nearest } from "../wording.js";
import type { ScenarioRow } from "./scenarios.js";

// R and pandas leave their column of row numbers unnamed.
const LABEL_OF_NUMBERS = /^(?:id|name|scenario|run|)$/i;

export interface ScenarioTable {
  readonly scenarios: ParameterValues[];
  /** The other columns, such as a scenario's name, which are passed through. */
  readonly labels: Column[];
}

export async function readScenarios(setup: Setup, file: string): Promise<ScenarioTable> {
  const bytes = await readBytes(file);
  return withoutSettings(["missing", "decimal", "unit"], () => scenariosIn(readTable(bytes, file), setup));
}

/** A column of numbers must name a parameter, or a slip in its heading would go unseen. */
function scenariosIn(table: Table, { parameters, units }: Setup): ScenarioTable {
  const names = parameters.map(({ name }) => name);
  const choices = names.length > 0 ? `Head the columns with any of ${listed(names, "or")}.` : "The model has none.";
  const labels: Column[] = [];
  const columns = new Map<string, Float64Array>();
  for (const column of table.columns) {
    const parameter = parameterOf(column, parameters);
    if (parameter) {
      if (columns.has(parameter.name))
        throw table.error(`an earlier column gives ${parameter.name} too`, "Keep one of them.", column);
      const { dimension } = parameter.expression;
      columns.set(parameter.name, quantities(table, column, units, { dimension }, { key: "unit" }).values);
    } else if (table.kind(column) === "number" && !LABEL_OF_NUMBERS.test(column.name)) {
      const guess = nearest(column.name, names);
      throw table.error("its heading names no parameter", guess ? `Did you mean "${guess}"?` : choices, column);
    } else labels.push({ name: column.heading, values: table.rows.map(({ cells }) => cells[column.index] ?? "") });
  }
  if (columns.size === 0) throw table.error("no column names a parameter", choices);
  const scenarios = table.rows.map((_, row) =>
    Object.fromEntries(Array.from(columns, ([name, values]) => [name, values[row]])),
  );
  return { labels, scenarios };
}

export function scenarioCsv({ labels }: ScenarioTable, rows: readonly ScenarioRow[]): Iterable<string> {
  const group = (key: "parameters" | "observations" | "estimate", prefix: string = ""): Column[] =>
    Object.keys(rows[0][key]).map((name) => ({
      name: prefix + name,
      values: rows.map((row) => row[key][name] ?? Number.NaN),
    }));
  const results = [
    ...group("parameters"),
    ...group("observations"),
    ...group("estimate", "estimate."),
    ...(["status", "note"] as const).map((name) => ({ name, values: rows.map((row) => row[name] ?? "") })),
  ];
  const isTaken = (name: string): boolean => results.some((column) => column.name === name);
  return csvChunks([
    ...labels.map(({ name, values }) => ({ name: isTaken(name) ? `input.${name}` : name, values })),
    ...results,
  ]);
}
