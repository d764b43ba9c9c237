// Tells what kind of data an entry names, and hands it to the reader of that kind.
import { AXES } from "../../fullorder/mesh/mesh.js";
import { isAsciiGrid, parseAsciiGrid } from "../formats/table/ascii-grid.js";
import { readTable, type Table } from "../formats/table/table.js";
import { decodeText } from "../formats/text.js";
import { listed } from "../wording.js";
import { expandedField } from "./data/expansion.js";
import { evidentNumbering, numberedValue } from "./data/numbered.js";
import type { FieldContext } from "./data/parameter-field.js";
import { pilotField } from "./data/pilot-points.js";
import { normalField } from "./data/random.js";
import { coordinateColumns, namedCoordinate, type PlacedSamples, readSamples } from "./data/samples.js";
import { type DataValue, inlineSeries, tableSeries } from "./data/series.js";
import { griddedField, sampledField } from "./data/spatial.js";
import type { DataContext } from "./data-context.js";
import { type DataEntry, dataShape } from "./data-schema.js";
import { ReportedFault, ValueFault } from "./faults.js";
import type { Expectation } from "./limits.js";
import { sharedTable } from "./mesh/numbering.js";
import type { Path } from "./source.js";
import type { Value } from "./value.js";

type Key = keyof DataEntry;

const TABLE_KEYS: readonly Key[] = [
  "file",
  "kind",
  "column",
  "unit",
  "rows",
  "missing",
  "delimiter",
  "decimal",
  "dateOrder",
  "headerLine",
];
const TIME_KEYS: readonly Key[] = ["timeColumn", "timeUnit"];
const PLACE_KEYS: readonly Key[] = ["coordinates", "lengthUnit", "log", "variogram", "neighbours", "random"];
const POINT_TABLE_KEYS: readonly Key[] = [...TABLE_KEYS, "coordinates", "lengthUnit"];
const PILOT_KEYS: readonly Key[] = ["pilotPoints", "variogram", "log", "neighbours"];
const EXPANSION_KEYS: readonly Key[] = ["karhunenLoeve", "variogram", "log"];
const KEYS = {
  "a field of pilot points with no file": PILOT_KEYS,
  "a field of pilot points": [...PILOT_KEYS, ...POINT_TABLE_KEYS],
  "an expansion with no file": EXPANSION_KEYS,
  "an expansion": [...EXPANSION_KEYS, ...POINT_TABLE_KEYS],
  "a normal field": ["normal"],
  "a random field with no file": ["random", "log", "variogram", "neighbours"],
  "a series in the model file": ["series", "interpolation", "unit", "timeUnit", "dateOrder"],
  "a grid": ["file", "kind", "interpolation", "unit", "lengthUnit", "log"],
  "a time series": [...TABLE_KEYS, ...TIME_KEYS, "interpolation"],
  "a table of nodes or elements": [...TABLE_KEYS, ...TIME_KEYS, "interpolation"],
  "a spatial field": [...TABLE_KEYS, ...PLACE_KEYS, "interpolation"],
} as const satisfies Record<string, readonly Key[]>;

/** Throws a ValueFault for the entry as a whole, an InputError for faults within a file, or a ReportedFault. */
export function readDataValue(context: DataContext, path: Path, entry: DataEntry, expectation: Expectation): DataValue {
  // Validation has taken a faulty setting out, and what is left would mean something else.
  if (givenKeys(entry).length < Object.keys(entry).length && context.source.isFaulty(path)) throw new ReportedFault();
  if (bringsParameters(entry))
    throw new ValueFault(
      "cannot be made of pilot points or an expansion",
      "Those serve the properties of materials, except production.",
    );
  const readAs = (kind: keyof typeof KEYS): void => checkKeys(entry, kind);
  const { file, normal } = entry;
  if (normal) {
    readAs("a normal field");
    return normalField(context, path, normal, expectation);
  }
  if (entry.series) {
    readAs("a series in the model file");
    if (entry.series.some((row) => row === undefined || row.includes(undefined as never))) throw new ReportedFault();
    return inlineSeries(context, path, entry, expectation);
  }
  if (file === undefined) {
    if (!entry.random) throw new ValueFault("names no data", "Give it one of file, series, random or normal.");
    readAs("a random field with no file");
    const axes = context.axes.length > 0 ? context.axes : AXES;
    return sampledField(context, path, entry, expectation, { axes, points: [], values: new Float64Array() });
  }
  const text = decodeText(context.files.read(file), file);
  if (isAsciiGrid(text)) {
    readAs("a grid");
    return griddedField(context, entry, expectation, parseAsciiGrid(text, file));
  }
  const table = sharedTable(context, file, entry);
  const numbered = evidentNumbering(context, table, entry);
  if (numbered) {
    readAs("a table of nodes or elements");
    return numberedValue(context, path, entry, expectation, table, numbered);
  }
  if ((entry.kind ?? evidentKind(table, entry)) === "series") {
    readAs("a time series");
    return tableSeries(context, path, entry, expectation, table);
  }
  readAs("a spatial field");
  return sampledField(context, path, entry, expectation, samplesIn(table, context, path, entry, expectation));
}

export function bringsParameters(entry: DataEntry): boolean {
  return "pilotPoints" in entry || "karhunenLoeve" in entry;
}

/** For an entry that `bringsParameters`. It throws as `readDataValue` does. */
export function readParameterField(
  context: FieldContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
): Value {
  if (context.source.isFaulty(path) || context.zone.points.length === 0) throw new ReportedFault();
  if (entry.factor !== undefined) throw new ValueFault("takes no factor", "Its own parameters scale it.");
  const { file } = entry;
  const kind = entry.pilotPoints ? "a field of pilot points" : "an expansion";
  checkKeys(entry, file === undefined ? `${kind} with no file` : kind);
  const table = file === undefined ? undefined : readTable(context.files.read(file), file, entry);
  if (entry.pilotPoints) return pilotField(context, path, entry, expectation, table);
  const samples = table
    ? samplesIn(table, context, path, { log: true, ...entry }, expectation)
    : { axes: context.axes, points: [], values: new Float64Array() };
  return expandedField(context, path, entry, expectation, samples);
}

function samplesIn(
  table: Table,
  context: DataContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
): PlacedSamples {
  const coordinates = coordinateColumns(table, entry, context.axes);
  return readSamples(table, entry, coordinates, context.units, expectation, (cause) =>
    context.source.warn(path, cause),
  );
}

function checkKeys(entry: DataEntry, kind: keyof typeof KEYS): void {
  const allowed: readonly Key[] = KEYS[kind];
  const stray = givenKeys(entry).filter((key) => key in dataShape && key !== "factor" && !allowed.includes(key));
  if (stray.length > 0)
    throw new ValueFault(`${kind} takes no ${listed(stray, "or")}`, `Its keys are ${listed(allowed)}.`);
}

function givenKeys(entry: DataEntry): Key[] {
  return (Object.keys(entry) as Key[]).filter((key) => entry[key] !== undefined);
}

function evidentKind(table: Table, entry: DataEntry): "series" | "field" {
  const isGiven = (key: Key): boolean => entry[key] !== undefined;
  if (TIME_KEYS.some(isGiven) || entry.interpolation === "step") return "series";
  if (PLACE_KEYS.some(isGiven) || entry.interpolation === "nearest" || entry.interpolation === "kriging")
    return "field";
  if (
    !table.hasHeader &&
    table.columns.length > 2 &&
    !isGiven("column") &&
    table.columns.every((column) => table.kind(column) === "number")
  )
    throw table.error(
      `${table.columns.length} columns with no header may be places or times`,
      'Add a header, or state "kind: field", or the "column" of a time series.',
    );
  // A level in time may well be headed z or elevation.
  const axes = table.find("time", "t", "date", "datetime") ? AXES.slice(0, 2) : AXES;
  return axes.some((axis) => namedCoordinate(table, axis)) ? "field" : "series";
}
