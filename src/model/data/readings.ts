// Measured values with their observations and times: two columns, a long table, a wide one, or the model file's own.
import type { TableColumn } from "../../formats/table/headings.js";
import { readTable, type Table } from "../../formats/table/table.js";
import { counted, listed, suggestion } from "../../wording.js";
import type { MeasurementsEntry } from "../calibration-schema.js";
import { ReportedFault, ValueFault } from "../faults.js";
import { type Expectation, NOT_NEGATIVE, POSITIVE } from "../limits.js";
import type { ValueReader } from "../reader.js";
import type { Setup } from "../setup.js";
import type { Path } from "../source.js";
import { checkCells, freeColumns, quantities, selectRows, valueColumn } from "./columns.js";
import { inlineColumns } from "./series.js";
import { readTimes, timeColumn } from "./times.js";

const NAME_HEADINGS = ["observation", "name", "site", "well", "id"];
const DEVIATION_HEADINGS = ["deviation", "sd", "sigma", "stdev", "standard deviation"];
const MOST_NAMED = 5;

export interface Reading {
  readonly observation: number;
  readonly time: number;
  readonly value: number;
  readonly weight?: number;
  readonly deviation?: number;
}

/** The rows and the column that hold one observation's values. */
interface Part {
  readonly observation: number;
  readonly table: Table;
  readonly column: TableColumn;
}

/** A lone value with no time belongs to the end of the run. */
export function inlineRows(reader: ValueReader, setup: Setup, path: Path, entry: MeasurementsEntry): Reading[] {
  const observation = indexOf(setup, entry.observation);
  const expectation = { dimension: setup.observations[observation].dimension };
  const { series = [[entry.time ?? 0, entry.value ?? 0]] } = entry;
  const { times, values } = inlineColumns(reader, path, { ...entry, series }, expectation);
  if (times.some(Number.isNaN) || values.some(Number.isNaN)) throw new ReportedFault();
  if (!entry.series && entry.time === undefined) times[0] = setup.schedule.times[setup.schedule.times.length - 1];
  return Array.from(times, (at, row) => ({ observation, time: at, value: values[row] }));
}

export function tableRows(reader: ValueReader, setup: Setup, path: Path, entry: MeasurementsEntry): Reading[] {
  const { file = "" } = entry;
  const warn = (cause: string): void => reader.source.warn(path, cause);
  const whole = selectRows(readTable(reader.files.read(file), file, entry), { rows: entry.rows }, [], warn);
  const names = nameColumn(whole, setup, entry);
  const [weights, deviations] = [whole.find("weight"), whole.find(...DEVIATION_HEADINGS)];
  // Nothing is measured against time in a steady model, but its tables may still say when.
  const isTimed = setup.schedule.scheme !== "steady" || entry.timeColumn !== undefined;
  const when = isTimed ? timeColumn(whole, entry) : whole.find("time", "t", "date");
  const taken = [names, when, weights, deviations].filter((column) => column !== undefined);
  const parts = names
    ? longParts(whole, setup, entry, names, valueColumn(whole, entry, taken), warn)
    : entry.observation === undefined
      ? wideParts(whole, setup, taken, warn)
      : [{ observation: indexOf(setup, entry.observation), table: whole, column: ownColumn(whole, entry, taken) }];

  return parts.flatMap(({ observation, table: rows, column }) => {
    const table = selectRows(rows, { missing: entry.missing }, [column], warn);
    const read = (source: TableColumn, expectation: Expectation, unit?: string): Float64Array => {
      const { values } = quantities(table, source, reader.units, expectation, { key: "unit", text: unit });
      checkCells(table, source, values, expectation);
      return values;
    };
    const { dimension } = setup.observations[observation];
    const times = when && isTimed ? readTimes(table, when, entry, reader) : undefined;
    const weight = weights && read(weights, { limit: NOT_NEGATIVE });
    // A deviation is in the unit of its value, unless it has one of its own.
    const spreadUnit = deviations?.unit === undefined ? (entry.unit ?? column.unit) : undefined;
    const deviation = deviations && read(deviations, { dimension, limit: POSITIVE }, spreadUnit);
    return Array.from(read(column, { dimension }, entry.unit), (value, row) => ({
      observation,
      time: times?.[row] ?? 0,
      value,
      weight: weight?.[row],
      deviation: deviation?.[row],
    }));
  });
}

function indexOf({ observations }: Setup, name: string | undefined): number {
  const names = observations.map((observation) => observation.name);
  if (name !== undefined && names.includes(name)) return names.indexOf(name);
  throw new ValueFault(
    name === undefined ? 'names no "observation"' : `the model has no observation "${name}"`,
    names.length > 0 ? suggestion(name ?? "", names) : 'Add it under "observations".',
  );
}

/** Letter case matters only where it tells two observations apart. */
function matching({ observations }: Setup, cell: string): number {
  const exact = observations.findIndex(({ name }) => name === cell);
  return exact >= 0 ? exact : observations.findIndex(({ name }) => name.toLowerCase() === cell.toLowerCase());
}

/** The stated column, else one that holds the model's names, else one that is headed as if it did. */
function nameColumn(table: Table, setup: Setup, entry: MeasurementsEntry): TableColumn | undefined {
  if (entry.nameColumn !== undefined) return table.column(entry.nameColumn);
  if (entry.observation !== undefined && entry.rows) return undefined;
  const headed = table.find(...NAME_HEADINGS);
  const holdsNames = (column: TableColumn): boolean =>
    (column === headed || table.kind(column) === "text") &&
    table.rows.some(({ cells }) => matching(setup, cells[column.index] ?? "") >= 0);
  const isText = headed && table.kind(headed) === "text" && entry.observation === undefined;
  return table.columns.find(holdsNames) ?? (isText ? headed : undefined);
}

function ownColumn(table: Table, entry: MeasurementsEntry, taken: readonly TableColumn[]): TableColumn {
  const named = entry.column === undefined ? table.find(entry.observation ?? "") : undefined;
  return named ?? valueColumn(table, entry, taken);
}

function longParts(
  table: Table,
  setup: Setup,
  entry: MeasurementsEntry,
  names: TableColumn,
  column: TableColumn,
  warn: (cause: string) => void,
): Part[] {
  const owners = new Map(Array.from(new Set(table.texts(names)), (name) => [name, matching(setup, name)]));
  const found = new Set([...owners.values()].filter((index) => index >= 0));
  const wanted = entry.observation === undefined ? [...found] : [indexOf(setup, entry.observation)];
  const strangers = [...owners.keys()].filter((name) => owners.get(name) === -1);
  if (!wanted.some((index) => found.has(index))) {
    const known = entry.observation === undefined ? setup.observations.map(({ name }) => name) : [entry.observation];
    throw table.error(`no row is of ${some(known, "or")}`, `Its rows are of ${some([...owners.keys()])}.`, names);
  }
  if (strangers.length > 0 && entry.observation === undefined)
    warn(`skipped the rows of ${some(strangers)} in ${table.file}: the model has no such observation`);
  return wanted.map((observation) => ({
    observation,
    table: table.filter(({ cells }) => owners.get(cells[names.index]) === observation),
    column,
  }));
}

/** Piezometers are seldom read at the same times, so an empty cell is no fault here. */
function wideParts(table: Table, setup: Setup, taken: readonly TableColumn[], warn: (cause: string) => void): Part[] {
  const free = freeColumns(table, taken);
  const parts = free.flatMap((column) => {
    const observation = Math.max(matching(setup, column.heading), matching(setup, column.name));
    return observation < 0 ? [] : { observation, table: table.withoutMissing([column], []), column };
  });
  if (parts.length === 0)
    throw new ValueFault(
      `does not say which observation ${table.file} holds`,
      'State the "observation", or give the table a column of names, or a column named after each observation.',
    );
  const strangers = free.filter(
    (column) => table.kind(column) === "number" && !parts.some((part) => part.column === column),
  );
  if (strangers.length > 0)
    warn(`skipped ${some(strangers.map(({ name }) => name))} in ${table.file}: the model has no such observation`);
  return parts.filter((part) => part.table.rows.length > 0);
}

function some(names: readonly string[], conjunction?: string): string {
  const rest = names.length > MOST_NAMED ? [counted(names.length - MOST_NAMED, "other")] : [];
  return listed([...names.slice(0, MOST_NAMED).map((name) => `"${name}"`), ...rest], conjunction);
}
