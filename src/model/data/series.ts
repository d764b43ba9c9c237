// A value that is given at a list of times.
import { isDate, readDate } from "../../formats/table/dates.js";
import { spellAsKey } from "../../formats/table/settings.js";
import type { Table } from "../../formats/table/table.js";
import type { DataContext } from "../data-context.js";
import type { DataEntry } from "../data-schema.js";
import { ReportedFault, ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import type { Scalar, Value } from "../value.js";
import { checkCells, quantities, selectRows, statedFactor, type UnitSetting, valueColumn } from "./columns.js";
import { elapsedSinceStart, readTimes, timeColumn } from "./times.js";

export interface DataValue extends Value {
  /** The first and last time of a series. Outside them it keeps its nearest value. */
  readonly span?: readonly [first: number, last: number];
}

const ROUND_OFF = 1e-9;
const ORDER_REMEDY = "Sort the rows by time, and give each time once.";

export function tableSeries(
  context: DataContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
  whole: Table,
): DataValue {
  const when = timeColumn(whole, entry);
  const what = valueColumn(whole, entry, [when]);
  const table = selectRows(whole, entry, [when, what], (cause) => context.source.warn(path, cause));
  const times = readTimes(table, when, entry, context);
  const { values, dimension } = quantities(table, what, context.units, expectation, { key: "unit", text: entry.unit });
  checkCells(table, what, values, expectation);
  table.throwIfAny(
    outOfOrder(times).map(([row, relation]) =>
      table.fault(
        row,
        when,
        `"${table.rows[row].cells[when.index]}" ${relation} the time on line ${table.rows[row - 1].line}`,
        table.columns.length > 2
          ? `${ORDER_REMEDY} To take one series of several, state "rows: { COLUMN: NAME }".`
          : ORDER_REMEDY,
      ),
    ),
  );
  return { ...seriesValue(times, values, entry), dimension };
}

/** The times and values that `series` lists, in any order. A faulty one is reported and reads as NaN. */
export function inlineColumns(
  context: DataContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
): { times: Float64Array; values: Float64Array } {
  const { series = [], dateOrder } = entry;
  const reader = (setting: UnitSetting, wanted: Expectation): ((place: Path, written: Scalar) => number) => {
    const factor = statedFactor(setting, context.units, wanted);
    return (place, written) => context.number(place, typeof written === "number" ? written * factor : written, wanted);
  };
  const readTime = reader({ key: "timeUnit", text: entry.timeUnit }, { dimension: DIMENSIONS.time });
  const readValue = reader({ key: "unit", text: entry.unit }, expectation);
  const times = Float64Array.from(series, ([time], row) => {
    const place = [...path, "series", row, 0];
    if (typeof time === "number" || !isDate(time)) return readTime(place, time);
    const instant = readDate(time, dateOrder, spellAsKey);
    if (typeof instant === "number") return elapsedSinceStart(context)(instant);
    context.source.reject(place, instant.cause, instant.remedy);
    return Number.NaN;
  });
  const values = Float64Array.from(series, ([, value], row) => readValue([...path, "series", row, 1], value));
  return { times, values };
}

export function inlineSeries(context: DataContext, path: Path, entry: DataEntry, expectation: Expectation): DataValue {
  const { series = [] } = entry;
  const { times, values } = inlineColumns(context, path, entry, expectation);
  const disorder = outOfOrder(times);
  for (const [row, relation] of disorder)
    context.source.reject([...path, "series", row], `${series[row][0]} ${relation} the time before it`, ORDER_REMEDY);
  if (disorder.length > 0 || times.some(Number.isNaN) || values.some(Number.isNaN)) throw new ReportedFault();
  return seriesValue(times, values, entry);
}

function outOfOrder(times: Float64Array): [row: number, relation: string][] {
  const found: [number, string][] = [];
  for (let row = 1; row < times.length; row++)
    if (times[row] <= times[row - 1]) found.push([row, times[row] === times[row - 1] ? "repeats" : "is earlier than"]);
  return found;
}

/** A step's value holds on (tᵢ, tᵢ₊₁], so that an implicit time step that ends at tᵢ₊₁ sees it. */
export function seriesValue(
  times: Float64Array,
  values: Float64Array,
  { interpolation = "step" }: DataEntry,
): DataValue {
  const last = times.length - 1;
  const common = { variables: new Set(["t"] as const), span: [times[0], times[last]] as const };
  if (interpolation === "step") {
    const slack = (row: number): number =>
      Math.min(
        ROUND_OFF * Math.abs(times[row]),
        row < last ? (times[row + 1] - times[row]) / 2 : Number.POSITIVE_INFINITY,
      );
    const rowAt = rowFinder(times.map((time, row) => time + slack(row)));
    const jumps = Array.from(times).filter((_, row) => row > 0 && values[row] !== values[row - 1]);
    return { ...common, jumps, at: (_x, _y, _z, time) => values[rowAt(time)] };
  }
  if (interpolation !== "linear")
    throw new ValueFault(`a time series cannot be interpolated by ${interpolation}`, "Use step or linear.");
  const rowAt = rowFinder(times);
  const at = (_x: number, _y: number, _z: number, time: number): number => {
    const row = rowAt(time);
    if (row === last || time <= times[0]) return values[row];
    const share = (time - times[row]) / (times[row + 1] - times[row]);
    return (1 - share) * values[row] + share * values[row + 1];
  };
  return { ...common, at };
}

/** The last row that starts before a time, or the first. Most calls ask for the same row as the one before. */
function rowFinder(starts: Float64Array): (time: number) => number {
  let row = 0;
  return (time) => {
    if (starts[row] < time && (row === starts.length - 1 || time <= starts[row + 1])) return row;
    row = 0;
    for (let high = starts.length - 1; row < high; ) {
      const middle = (row + high + 1) >> 1;
      if (starts[middle] < time) row = middle;
      else high = middle - 1;
    }
    return row;
  };
}
