// Model time from a column of elapsed times or of dates.
import { readDate } from "../../formats/table/dates.js";
import { headingUnit, isNamed, type TableColumn, TIME_NAMES } from "../../formats/table/headings.js";
import { spellAsKey } from "../../formats/table/settings.js";
import type { Table } from "../../formats/table/table.js";
import type { DataContext } from "../data-context.js";
import type { TableEntry } from "../data-schema.js";
import { ValueFault } from "../faults.js";
import { DIMENSIONS, sameDimension, toModelUnits } from "../units.js";
import { checkCells, freeColumns, quantities } from "./columns.js";

export type Calendar = Pick<DataContext, "units" | "start">;

/** The stated column, else one that is named so, else the first of dates, else the first of numbers. */
export function timeColumn(table: Table, entry: TableEntry): TableColumn {
  if (entry.timeColumn !== undefined) return table.column(entry.timeColumn);
  const keys = [...Object.keys(entry.rows ?? {}), ...(entry.column === undefined ? [] : [entry.column])];
  const free = freeColumns(
    table,
    keys.map((key) => table.column(key)),
  );
  const isInTimeUnit = (column: TableColumn): boolean =>
    sameDimension(headingUnit(column.unit ?? column.name)?.dimension ?? DIMENSIONS.none, DIMENSIONS.time);
  const found =
    free.find((column) => isNamed(column, TIME_NAMES) && table.kind(column) !== "clock") ??
    free.find((column) => table.kind(column) === "date") ??
    free.find((column) => column.name.length > 1 && isInTimeUnit(column)) ??
    free.find((column) => table.kind(column) === "number");
  if (found) return found;
  throw table.error(
    "there is no column of times",
    `Name one "time" or "date", or state ${table.spell("timeColumn", "1")}.`,
  );
}

export function readTimes(
  table: Table,
  column: TableColumn,
  { timeUnit }: TableEntry,
  calendar: Calendar,
): Float64Array {
  const isCalledDate = timeUnit === undefined && isNamed(column, ["date", "datetime", "timestamp", "datum"]);
  if (table.kind(column) === "date" || (isCalledDate && column.unit === undefined)) {
    if (timeUnit !== undefined) throw new ValueFault(`has a timeUnit, and ${table.file} has dates`, "Remove timeUnit.");
    return table.dates(column).map(elapsedSinceStart(calendar));
  }
  // A heading such as "hours" is its own unit.
  const own =
    /^(?:sec|min|hour|day|week|month|year)/i.test(column.name) && headingUnit(column.name) ? column.name : undefined;
  const headed = { ...column, unit: column.unit ?? (calendar.units.time && own) };
  const { values } = quantities(
    table,
    headed,
    calendar.units,
    { dimension: DIMENSIONS.time },
    { key: "timeUnit", text: timeUnit },
  );
  checkCells(table, column, values, {});
  return values;
}

/** From milliseconds since 1970 to model time. */
export function elapsedSinceStart({ units, start }: Calendar): (instant: number) => number {
  if (start === undefined)
    throw new ValueFault(
      "has dates, and the model does not say at which date it starts",
      "State it, as in time: { start: 2020-01-01 }.",
    );
  if (!units.time)
    throw new ValueFault(
      "has dates, and the model has no unit of time",
      "State it, as in units: { length: m, time: d }.",
    );
  const origin = readDate(start.trim(), undefined, spellAsKey);
  if (typeof origin !== "number")
    throw new ValueFault(`has dates, and time.start ${origin.cause}`, "Write it as 2020-04-03 or 2020-04-03 14:30.");
  const perUnit = 1000 / toModelUnits(units, 1, { size: 1, dimension: DIMENSIONS.time });
  return (instant) => (instant - origin) / Math.round(perUnit);
}
