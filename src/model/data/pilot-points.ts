// A field that is kriged from places whose values are parameters.
import { krigingWeigher } from "../../../fullorder/geostatistics/kriging.js";
import type { Variogram } from "../../../fullorder/geostatistics/variogram.js";
import type { Table } from "../../formats/table/table.js";
import { listed } from "../../wording.js";
import type { DataEntry } from "../data-schema.js";
import { ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import type { Path } from "../source.js";
import type { Value } from "../value.js";
import {
  expectationOf,
  type FieldContext,
  logarithmOf,
  numbered,
  type ParameterField,
  readRange,
  weightedValue,
} from "./parameter-field.js";
import { listedPlaces, type Places, spacedPlaces, tablePlaces } from "./pilot-places.js";
import { soundNumber } from "./random.js";
import { projection } from "./samples.js";
import { farWatcher, settledVariogram } from "./spatial.js";
import { neighbourCount } from "./variogram-entry.js";

const MOST_POINTS = 1000;

export function pilotField(
  context: FieldContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
  table?: Table,
): Value {
  const { pilotPoints: { name, value, range: ends } = {}, log: isLogarithmic = true } = entry;
  const own = [...path, "pilotPoints"];
  const wanted = expectationOf(expectation, isLogarithmic);
  const places = readPlaces(context, path, entry, wanted, table);
  const { axes, points } = places;
  if (points.length > MOST_POINTS)
    throw new ValueFault(`has ${points.length} pilot points`, `Use at most ${MOST_POINTS}.`);
  const start = value === undefined ? undefined : soundNumber(context, [...own, "value"], value, wanted);
  const values = start === undefined ? places.values : points.map(() => start);
  if (!values)
    throw new ValueFault("its pilot points have no value", 'Give "pilotPoints" the "value" that all start at.');
  const range = ends && readRange(context, [...own, "range"], ends, wanted);

  const variogram = shapeOnly(context, path, entry, places);
  const names = places.names ?? numbered(name ?? String(path[2]), points.length);
  const field: ParameterField = { kind: "pilotPoints", path, names, axes, points, variogram, isLogarithmic };
  const parameters = context.declare(
    field,
    Array.from(values, (first) => ({ value: first, dimension: expectation.dimension, range, isLogarithmic })),
    wanted,
  );
  const weigh = krigingWeigher(points, variogram, neighbourCount(entry, points.length));
  const targets = context.zone.points.map(projection(axes));
  if (table) targets.forEach(farWatcher(context, path, entry.file, places));
  return weightedValue(context, field, isLogarithmic ? parameters.map(logarithmOf) : parameters, weigh(targets), weigh);
}

function readPlaces(context: FieldContext, path: Path, entry: DataEntry, wanted: Expectation, table?: Table): Places {
  const { points, spacing } = entry.pilotPoints ?? {};
  const given = Object.entries({ file: table, points, spacing }).flatMap(([key, part]) =>
    part === undefined ? [] : key,
  );
  if (given.length > 1) throw new ValueFault(`its pilot points are placed by ${listed(given)}`, "Keep one of them.");
  if (table) return tablePlaces(context, path, entry, wanted, table);
  if (points) return listedPlaces(context, [...path, "pilotPoints", "points"], points);
  if (spacing !== undefined) return spacedPlaces(context, [...path, "pilotPoints", "spacing"], spacing);
  throw new ValueFault(
    "its pilot points have no places",
    'Give "pilotPoints" a spacing or points, or name a file beside it.',
  );
}

/** The values will change, so nothing is fitted to them. Without a nugget, the weights do not depend on the sill. */
function shapeOnly(context: FieldContext, path: Path, { variogram = {} }: DataEntry, { axes }: Places): Variogram {
  const isPower = variogram.model === "power" || (variogram.exponent ?? variogram.coefficient) !== undefined;
  const sill = variogram.nugget || variogram.model === "nugget" ? {} : { [isPower ? "coefficient" : "partialSill"]: 1 };
  const found = settledVariogram(
    context,
    path,
    { ...sill, ...variogram },
    { axes, points: [], values: new Float64Array() },
  );
  if (found.amplitude > 0) return found;
  throw new ValueFault("its variogram has no correlation to interpolate by", "Give it a range, and a sill above 0.");
}
