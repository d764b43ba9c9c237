// A table's rows and columns as a model uses them: chosen by its settings, and in its units.
import { headingUnit, type TableColumn } from "../../formats/table/headings.js";
import type { Table } from "../../formats/table/table.js";
import { counted, listed } from "../../wording.js";
import type { TableEntry } from "../data-schema.js";
import { ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import {
  type Dimension,
  dimensionName,
  type ModelUnits,
  missingUnits,
  sameDimension,
  toModelUnits,
  type Unit,
  unitLabel,
} from "../units.js";

export type Warn = (cause: string) => void;

export interface Quantities {
  readonly values: Float64Array;
  /** Known where a unit is given. */
  readonly dimension?: Dimension;
}

/** A setting that states a column's unit, and so overrides its heading. */
export interface UnitSetting {
  readonly key: string;
  readonly text?: string;
}

/** The rows that `rows` asks for, less those that `missing` marks in one of the `used` columns. */
export function selectRows(
  table: Table,
  { rows = {}, missing }: TableEntry,
  used: readonly TableColumn[],
  warn: Warn,
): Table {
  let chosen = table;
  for (const [key, wanted] of Object.entries(rows)) {
    const column = table.column(key);
    chosen = chosen.where(column, wanted);
    if (chosen.rows.length === 0) throw table.error(`no row has "${wanted}"`, undefined, column);
  }
  if (missing === undefined) return chosen;
  const kept = chosen.withoutMissing(used, [missing].flat());
  if (kept.rows.length === 0) throw table.error("every row has a missing value");
  const skipped = chosen.rows.length - kept.rows.length;
  const first = chosen.rows.find((row, index) => row !== kept.rows[index]);
  if (first)
    warn(`skipped ${counted(skipped, "row")} of ${table.file} for a missing value, the first on line ${first.line}`);
  return kept;
}

/** The stated column, or else the only one with numbers that is not `taken` or used to choose rows. */
export function valueColumn(
  table: Table,
  { column, rows = {} }: TableEntry,
  taken: readonly TableColumn[],
): TableColumn {
  if (column !== undefined) return table.column(column);
  const free = freeColumns(table, [...taken, ...Object.keys(rows).map((key) => table.column(key))]);
  const numeric = free.filter((candidate) => mayHoldValues(table, candidate));
  const candidates = numeric.length > 0 ? numeric : free;
  const found = candidates.length === 1 ? candidates[0] : table.find("value", "estimate");
  if (found) return found;
  if (candidates.length === 0)
    throw table.error(
      "there is no column of values",
      `Add one, or state the delimiter, as in ${table.spell("delimiter", "semicolon")}.`,
    );
  const names = candidates.map(({ name, index }) => name || `column ${index + 1}`);
  throw table.error(
    `the values may be those of ${listed(names, "or")}`,
    `Choose one, as in ${table.spell("column", candidates[0].name || `${candidates[0].index + 1}`)}.`,
  );
}

/** A column with a unit counts however bad its cells are, so that they are reported and no other takes its place. */
export function mayHoldValues(table: Table, column: TableColumn): boolean {
  return table.kind(column) === "number" || column.unit !== undefined;
}

/** A column that the header leaves unnamed is a row number, as R and pandas write it. */
export function freeColumns(table: Table, taken: readonly TableColumn[]): TableColumn[] {
  return table.columns.filter((column) => !taken.includes(column) && (column.heading !== "" || !table.hasHeader));
}

function statedUnit({ key, text }: UnitSetting): Unit | undefined {
  const unit = text === undefined ? undefined : headingUnit(text);
  if (unit || text === undefined) return unit;
  throw new ValueFault(`${key} "${text}" is not a known unit`, "Write one such as ft, min or m3/h.");
}

/** What turns numbers in `unit` into the model's units. */
function unitFactor(text: string, unit: Unit, units: ModelUnits, expectation: Expectation): number {
  if (expectation.dimension && !hasDimension(unit, expectation))
    throw new ValueFault(
      `"${text}" has the wrong dimension: it is ${dimensionName(unit.dimension)}, and ${dimensionName(expectation.dimension)} is needed`,
      `Give the values in a unit such as ${unitLabel({ length: "m", time: "d", mass: "kg", ...units }, expectation.dimension) || "%"}.`,
    );
  const missing = missingUnits(units, unit.dimension);
  if (missing.length === 0) return toModelUnits(units, 1, unit);
  throw new ValueFault(
    `the values are in ${text}, and the model has no unit of ${listed(missing, "or")} to convert them to`,
    "State them, as in units: { length: m, time: d, mass: kg }.",
  );
}

/** 1 where the setting is not given. */
export function statedFactor(setting: UnitSetting, units: ModelUnits, expectation: Expectation): number {
  const unit = statedUnit(setting);
  return unit ? unitFactor(setting.text ?? "", unit, units, expectation) : 1;
}

/** A column in model units. Its unit is the stated one, else its heading's, else the model's. */
export function quantities(
  table: Table,
  column: TableColumn,
  units: ModelUnits,
  expectation: Expectation,
  setting: UnitSetting,
): Quantities {
  const values = table.numbers(column);
  const suffix = column.suffixed && headingUnit(column.suffixed.unit);
  const isSuffixUnit =
    suffix && hasDimension(suffix, expectation) && missingUnits(units, suffix.dimension).length === 0;
  const text = setting.text ?? column.unit ?? (isSuffixUnit ? column.suffixed?.unit : undefined);
  if (text === undefined) return { values };
  const unit = statedUnit(setting) ?? headingUnit(text);
  if (!unit)
    throw table.error(
      `"${text}" is not a known unit`,
      `Correct it, or state the unit with ${table.spell(setting.key, "…")}.`,
      column,
    );
  try {
    const factor = unitFactor(text, unit, units, expectation);
    return { values: values.map((value) => value * factor), dimension: unit.dimension };
  } catch (error) {
    throw error instanceof ValueFault && setting.text === undefined
      ? table.error(error.message, error.remedy, column)
      : error;
  }
}

/** Names each cell whose value the setting cannot take. */
export function checkCells(table: Table, column: TableColumn, values: Float64Array, { limit }: Expectation): void {
  table.throwIfAny(
    Array.from(values).flatMap((value, row) =>
      Number.isFinite(value) && (limit?.allows(value) ?? true)
        ? []
        : table.fault(
            row,
            column,
            `cannot be ${table.rows[row].cells[column.index]}`,
            `Give it a value ${limit?.wording ?? "that is smaller"}, or skip such rows with ${table.spell("missing", table.rows[row].cells[column.index])}.`,
          ),
    ),
  );
}

function hasDimension(unit: Unit, { dimension, alternative }: Expectation): boolean {
  return [dimension, alternative].some((wanted) => wanted && sameDimension(unit.dimension, wanted));
}
