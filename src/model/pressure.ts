import { Barometer } from "../../fullorder/barometer.js";
import type { Point } from "../../fullorder/mesh/mesh.js";
import { NOT_NEGATIVE, POSITIVE } from "./limits.js";
import type { ValueReader } from "./reader.js";
import type { ModelFile } from "./schema.js";
import type { Path } from "./source.js";
import { DIMENSIONS, type Dimension } from "./units.js";

const ACCELERATION: Dimension = [1, -2, 0];

/** A model has pressures if its fluid states `gravity`. */
export function readBarometer(reader: ValueReader, fluid: ModelFile["fluid"]): Barometer | undefined {
  if (fluid?.gravity === undefined) return undefined;
  const gravity = reader.number(["fluid", "gravity"], fluid.gravity, { dimension: ACCELERATION, limit: NOT_NEGATIVE });
  if (fluid.density === undefined && !reader.source.isFaulty(["fluid", "density"]))
    reader.source.reject(["fluid", "density"], "is missing, and a pressure needs it", "Add it, as in density: 1000.");
  const density = reader.number(["fluid", "density"], fluid.density ?? 1, {
    dimension: DIMENSIONS.concentration,
    limit: POSITIVE,
  });
  return new Barometer(density * (gravity || 1), gravity !== 0);
}

/** For a setting that is a pressure. Without gravity in the file it reports that, and gives a stand-in. */
export function neededBarometer({ source }: ValueReader, barometer: Barometer | undefined, path: Path): Barometer {
  if (!barometer && !source.isFaulty(["fluid"]))
    source.reject(
      path,
      "a pressure needs the fluid's density and gravity",
      "Add gravity to fluid, as in gravity: 9.81.",
    );
  return barometer ?? new Barometer(1, true);
}

/** The heads at `points`. */
export function readInitialPressure(
  reader: ValueReader,
  barometer: Barometer | undefined,
  { head, pressure = 0 }: NonNullable<ModelFile["initial"]>,
  points: readonly Point[],
): Float64Array {
  const path = ["initial", "pressure"];
  if (head !== undefined) reader.source.reject(path, "head and pressure exclude each other", "Keep one.");
  const gauge = neededBarometer(reader, barometer, path);
  return reader
    .field(path, pressure, { dimension: DIMENSIONS.pressure }, points)
    .map((value, i) => gauge.head(value, points[i][2]));
}
