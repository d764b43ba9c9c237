import { boundingBox, type Point } from "../../fullorder/mesh/mesh.js";
import { type Line, sideLine } from "../../fullorder/mesh/regions.js";
import { isochlorObservation } from "../../fullorder/observations/isochlor.js";
import { pointObservation } from "../../fullorder/observations/point.js";
import type { FieldName } from "../../fullorder/unknowns.js";
import type { Output } from "../../numerics/problem.js";
import { brief } from "../wording.js";
import { checkNames } from "./names.js";
import type { ValueReader } from "./reader.js";
import type { ObservationEntry } from "./schema.js";
import { describeExtent, describePoint, locateOrReject, readPoint, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS, type Dimension } from "./units.js";

export const FIELD_DIMENSIONS: Record<FieldName, Dimension> = {
  head: DIMENSIONS.length,
  concentration: DIMENSIONS.concentration,
};

export interface Observation {
  readonly output: Output;
  /** What it observes, in words. */
  readonly label: string;
  readonly dimension: Dimension;
  readonly at?: Point;
}

export function readObservations(
  reader: ValueReader,
  site: Site,
  entries: readonly (ObservationEntry | undefined)[],
): Observation[] {
  checkNames(
    reader.source,
    "observations",
    entries.map((entry) => entry?.name),
    ["time"],
  );
  return entries.flatMap(
    (entry, index) => (entry && readObservation(reader, site, ["observations", index], entry)) ?? [],
  );
}

function readObservation(
  reader: ValueReader,
  site: Site,
  path: Path,
  entry: ObservationEntry,
): Observation | undefined {
  const { name, at, field, isochlor, along } = entry;
  const point = at && readPoint(reader, [...path, "at"], at);
  const location = point && locateOrReject(reader, site, [...path, "at"], point);
  if (point && field && isochlor === undefined && !along) {
    if (!location) return undefined;
    const output = pointObservation(name, site.mesh, field, location);
    return { output, label: `${field} at ${describePoint(point)}`, dimension: FIELD_DIMENSIONS[field], at: point };
  }
  if (isochlor !== undefined && along && !at && field !== "head") {
    const level = reader.number([...path, "isochlor"], isochlor, { dimension: DIMENSIONS.concentration });
    const line = readLine(reader, site, [...path, "along"], along);
    if (!line || Number.isNaN(line.at) || !site.isSound) return undefined;
    const output = isochlorObservation(name, site.mesh, line, level);
    const place = typeof along === "string" ? `the ${along}` : `${line.axis} = ${brief(line.at)}`;
    const label = `${line.axis === "x" ? "z" : "x"} of the ${brief(level)} isochlor along ${place}`;
    if (output) return { output, label, dimension: DIMENSIONS.length };
    reader.source.reject([...path, "along"], `${place} is outside the mesh`, describeExtent(site.mesh));
  } else if (!["at", "field", "isochlor", "along"].some((key) => reader.source.isFaulty([...path, key]))) {
    reader.source.reject(
      path,
      "does not say what to observe",
      'Give either "at" and "field", or "isochlor" and "along".',
    );
  }
  return undefined;
}

function readLine(
  reader: ValueReader,
  site: Site,
  path: Path,
  along: NonNullable<ObservationEntry["along"]>,
): Line | undefined {
  if (typeof along === "string") return sideLine(boundingBox(site.mesh), along);
  const lines = (["x", "z"] as const).flatMap((axis) => {
    const at = reader.optional([...path, axis], along[axis], { dimension: DIMENSIONS.length });
    return at === undefined ? [] : [{ axis, at }];
  });
  if (lines.length === 1) return lines[0];
  if (!reader.source.isFaulty(path))
    reader.source.reject(path, "needs exactly one of x and z", "Write { z: 0.5 } for a level line.");
  return undefined;
}
