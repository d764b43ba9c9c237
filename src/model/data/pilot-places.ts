// Where pilot points lie: as listed, on a regular grid, or as a table has them.
import { AXES, type Axis, type Point } from "../../../fullorder/mesh/mesh.js";
import type { Table } from "../../formats/table/table.js";
import { listed } from "../../wording.js";
import type { DataEntry } from "../data-schema.js";
import { ReportedFault, ValueFault } from "../faults.js";
import { type Expectation, POSITIVE } from "../limits.js";
import { nameFault } from "../parameter-names.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import type { Scalar } from "../value.js";
import { checkCells, quantities, selectRows, valueColumn } from "./columns.js";
import type { FieldContext } from "./parameter-field.js";
import { soundNumber } from "./random.js";
import { coordinateColumns, namedCoordinate, readPoints, refuseSummary } from "./samples.js";

const LENGTH: Expectation = { dimension: DIMENSIONS.length };
/** A tie goes the same way however it was rounded. */
const NUDGE = 1e-9;

/** Points hold their coordinates along `axes`, then zeros. Only a table gives names and values. */
export interface Places {
  readonly axes: readonly Axis[];
  readonly points: readonly Point[];
  readonly names?: readonly string[];
  readonly values?: Float64Array;
}

/** In 3D, places with two coordinates stand for the whole depth. */
export function listedPlaces(context: FieldContext, path: Path, written: readonly (readonly Scalar[])[]): Places {
  const axes = context.axes.slice(0, written[0].length);
  const points = written.map((place, index): Point => {
    if (place.length !== axes.length)
      refuse(context, [...path, index], `has ${place.length} coordinates`, `Write [${axes.join(", ")}].`);
    const [first, second, third = 0] = place.map((part, axis) =>
      soundNumber(context, [...path, index, axis], part, LENGTH),
    );
    return [first, second, third];
  });
  for (const [index, first] of repeats(points.map(String)))
    refuse(context, [...path, index], `is the same place as point ${first + 1}`, "Keep one of them.");
  return { axes, points };
}

/** A grid centred on the zone, x first, without the points that are nearest to none of its cells. */
export function spacedPlaces(context: FieldContext, path: Path, written: Scalar | readonly Scalar[]): Places {
  const given = typeof written === "object" ? written : context.axes.map(() => written);
  if (given.length > context.axes.length)
    refuse(context, path, `has ${given.length} lengths`, `Write one, or one each for ${listed(context.axes)}.`);
  const axes = context.axes.slice(0, given.length);
  const box = context.zone.box();
  const snaps = axes.map((axis, index) => {
    const spacing = soundNumber(context, path, given[index], { ...LENGTH, limit: POSITIVE });
    const [low, high] = box[axis];
    const last = Math.max(1, Math.round((high - low) / spacing + NUDGE)) - 1;
    const first = (low + high - last * spacing) / 2;
    return (point: Point): number => {
      const steps = Math.round((point[AXES.indexOf(axis)] - first) / spacing + NUDGE);
      return first + spacing * Math.max(0, Math.min(last, steps));
    };
  });
  const nearest = context.zone.points.map((point): Point => [snaps[0](point), snaps[1](point), snaps[2]?.(point) ?? 0]);
  const points = [...new Map(nearest.map((point) => [point.join(), point])).values()];
  return { axes, points: points.sort((a, b) => a[2] - b[2] || a[1] - b[1] || a[0] - b[0]) };
}

export function tablePlaces(
  context: FieldContext,
  path: Path,
  entry: DataEntry,
  wanted: Expectation,
  whole: Table,
): Places {
  const { name, value } = entry.pilotPoints ?? {};
  if (value !== undefined && entry.column !== undefined)
    throw new ValueFault("its pilot points have both a value and a column of values", "Keep one of them.");
  const coordinates = coordinateColumns(whole, entry, context.axes, value === undefined);
  const naming = whole.find("name");
  const column =
    value === undefined ? valueColumn(whole, entry, [...coordinates.columns, ...(naming ? [naming] : [])]) : undefined;
  if (column && entry.column === undefined && column === namedCoordinate(whole, "z"))
    throw whole.error("there is no column of values", 'Add one, or give "pilotPoints" the "value" that all start at.');
  const used = [...coordinates.columns, ...(column ? [column] : []), ...(naming && name === undefined ? [naming] : [])];
  const table = selectRows(whole, entry, used, (cause) => context.source.warn(path, cause));
  refuseSummary(table);
  const points = readPoints(table, coordinates, context.units, entry.lengthUnit);
  const values = column && quantities(table, column, context.units, wanted, { key: "unit", text: entry.unit }).values;
  if (column && values) checkCells(table, column, values, wanted);
  const lineOf = (row: number): number => table.rows[row].line;
  table.throwIfAny(
    repeats(points.map(String)).map(([row, first]) =>
      table.fault(
        row,
        used[0],
        `line ${lineOf(first)} has a point at the same ${listed(coordinates.axes)}`,
        "Keep one of them.",
      ),
    ),
  );
  if (!naming || name !== undefined) return { axes: coordinates.axes, points, values };

  const names = table.texts(naming);
  table.throwIfAny([
    ...names.flatMap((each, row) => {
      const fault = nameFault(each);
      return fault
        ? table.fault(row, naming, fault.message, `${fault.remedy} Or give "pilotPoints" a "name" to number.`)
        : [];
    }),
    ...repeats(names).map(([row, first]) =>
      table.fault(row, naming, `line ${lineOf(first)} has the name "${names[row]}" too`, "Give each point its own."),
    ),
  ]);
  return { axes: coordinates.axes, points, values, names };
}

/** Each index whose key has come before, with the index where it first did. */
function repeats(keys: readonly string[]): [index: number, first: number][] {
  const firsts = new Map(keys.map((key, index) => [key, index] as const).reverse());
  return keys
    .map((key, index): [number, number] => [index, firsts.get(key) ?? index])
    .filter(([index, first]) => first < index);
}

function refuse({ source }: FieldContext, path: Path, cause: string, remedy: string): never {
  source.reject(path, cause, remedy);
  throw new ReportedFault();
}
