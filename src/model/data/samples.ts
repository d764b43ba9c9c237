// Values at places, from a table.
import type { Samples } from "../../../fullorder/geostatistics/variogram.js";
import { AXES, type Axis, type Point } from "../../../fullorder/mesh/mesh.js";
import { AXIS_NAMES, type TableColumn } from "../../formats/table/headings.js";
import type { Table } from "../../formats/table/table.js";
import { listed } from "../../wording.js";
import type { DataEntry } from "../data-schema.js";
import { ValueFault } from "../faults.js";
import { type Expectation, POSITIVE } from "../limits.js";
import { DIMENSIONS, type Dimension, type ModelUnits } from "../units.js";
import { checkCells, freeColumns, mayHoldValues, quantities, selectRows, valueColumn, type Warn } from "./columns.js";

const SUMMARY_LABEL = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;

/** The columns of a table that give a place, each with its axis. */
export interface Coordinates {
  readonly axes: readonly Axis[];
  readonly columns: readonly TableColumn[];
}

/** Points hold their coordinates along `axes`, then zeros. The values are logarithms where `log` is set. */
export interface PlacedSamples extends Samples {
  readonly axes: readonly Axis[];
  readonly dimension?: Dimension;
}

export function namedCoordinate(table: Table, axis: Axis): TableColumn | undefined {
  return table.find(...AXIS_NAMES[axis]);
}

/** `meshAxes` is empty where any axes will do. In a table of x, y, z and nothing else, z is the value, if it `hasValues`. */
export function coordinateColumns(
  table: Table,
  entry: DataEntry,
  meshAxes: readonly Axis[],
  hasValues: boolean = true,
): Coordinates {
  const allowed = meshAxes.length > 0 ? meshAxes : AXES;
  const stated = entry.coordinates?.map((key) => table.column(key));
  const columns =
    stated ??
    (table.hasHeader
      ? undefined
      : table.columns.slice(0, Math.min(allowed.length, table.columns.length - Number(hasValues))));
  if (columns && columns.length > allowed.length)
    throw new ValueFault(`has ${columns.length} coordinates`, `Name the columns of ${listed(allowed)}.`);
  if (columns?.length) return { axes: allowed.slice(0, columns.length), columns };

  const chosen = entry.column === undefined ? undefined : table.column(entry.column);
  const named = AXES.flatMap((axis) => {
    const column = namedCoordinate(table, axis);
    return column && column !== chosen ? { axis, column } : [];
  });
  const others = freeColumns(
    table,
    named.map(({ column }) => column),
  ).filter((column) => mayHoldValues(table, column));
  const isSurface = hasValues && !chosen && others.length === 0 && named.at(-1)?.axis === "z";
  const places = isSurface ? named.slice(0, -1) : named;
  const used = places.filter(({ axis }) => allowed.includes(axis));
  const lacksAxis = used.length < Math.min(2, allowed.length) && (used.length < places.length || others.length > 1);
  if (used.length === 0 || lacksAxis)
    throw table.error(
      `no column gives ${listed(
        allowed.slice(0, 2).filter((axis) => !used.some((place) => place.axis === axis)),
        "or",
      )}`,
      `Name the columns so, or state which they are, as in ${table.spell("coordinates", "[1, 2]")}.`,
    );
  return { axes: used.map(({ axis }) => axis), columns: used.map(({ column }) => column) };
}

export function readPoints(table: Table, { columns }: Coordinates, units: ModelUnits, lengthUnit?: string): Point[] {
  const [first, second, third] = columns.map((column) => {
    const { values } = quantities(
      table,
      column,
      units,
      { dimension: DIMENSIONS.length },
      { key: "lengthUnit", text: lengthUnit },
    );
    checkCells(table, column, values, {
      limit: { wording: "within ±1e15", allows: (value) => Math.abs(value) <= 1e15 },
    });
    return values;
  });
  return table.rows.map((_, row) => [first[row], second?.[row] ?? 0, third?.[row] ?? 0]);
}

export function readSamples(
  whole: Table,
  entry: DataEntry,
  coordinates: Coordinates,
  units: ModelUnits,
  /** Undefined to take the values as they are written, whatever their unit. */
  expectation: Expectation | undefined,
  warn: Warn,
): PlacedSamples {
  const column = valueColumn(whole, entry, coordinates.columns);
  const table = selectRows(whole, entry, [...coordinates.columns, column], warn);
  refuseSummary(table);
  const points = readPoints(table, coordinates, units, entry.lengthUnit);
  const { values, dimension } = expectation
    ? quantities(table, column, units, expectation, { key: "unit", text: entry.unit })
    : { values: table.numbers(column), dimension: undefined };
  checkCells(table, column, values, expectation ?? {});
  if (entry.log)
    checkCells(table, column, values, { limit: { ...POSITIVE, wording: "above 0, which has a logarithm" } });

  const firstAt = new Map<string, number>();
  const conflicts = points.flatMap((point, row) => {
    const first = firstAt.get(point.join()) ?? row;
    firstAt.set(point.join(), first);
    if (values[first] === values[row]) return [];
    const cause = `line ${table.rows[first].line} gives another value for the same ${listed(coordinates.axes)}`;
    return table.fault(row, column, cause, "Keep one of them, or their mean.");
  });
  table.throwIfAny(conflicts);
  const kept = [...firstAt.values()];
  return {
    axes: coordinates.axes,
    points: kept.map((row) => points[row]),
    values: Float64Array.from(kept, (row) => (entry.log ? Math.log(values[row]) : values[row])),
    dimension,
  };
}

export function refuseSummary(table: Table): void {
  const last = table.rows.length - 1;
  const [label] = table.rows[last].cells;
  if (SUMMARY_LABEL.test(label))
    table.throwIfAny([
      table.fault(last, table.columns[0], `"${label}" marks a summary, not a point`, "Remove the row."),
    ]);
}

/** From a place in the model to the coordinates that data along `axes` have. */
export function projection(axes: readonly Axis[]): (point: Point) => Point {
  const [first, second, third] = axes.map((axis) => AXES.indexOf(axis));
  return (point) => [point[first], point[second] ?? 0, point[third] ?? 0];
}
