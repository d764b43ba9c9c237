import { distance, type Point2, type Polyline } from "../../../fullorder/meshing/plane.js";
import type { Feature } from "../../formats/geojson.js";
import { ReportedFault, ValueFault } from "../faults.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import type { Scalar } from "../value.js";
import { readScale } from "./length-unit.js";
import { readFeatures } from "./map-features.js";
import type { OutlineEntry } from "./schema.js";

export type { Point2 };

/** Rings without a repeated closing point, which give holes by the even-odd rule. There are none after a fault. */
export function readPolygons(reader: ValueReader, path: Path, entry: OutlineEntry): Point2[][] {
  const isClosed = (line: Polyline): boolean => line.length > 1 && distance(line[0], line[line.length - 1]) === 0;
  const read = (): Point2[][] => {
    const features = readShapes(reader, path, entry, "polygon");
    const polygons = features.filter(({ kind }) => kind === "polygon").flatMap(({ parts }) => parts);
    // A drawing program exports an outline as a closed line.
    const loops = features.flatMap(({ kind, parts }) => (kind === "line" ? parts.filter(isClosed) : []));
    if (polygons.length + loops.length === 0)
      throw new ValueFault("holds no polygon", "Give polygons, or lines that end where they begin.");
    const rings = (polygons.length > 0 ? polygons : loops)
      .map(withoutRepeats)
      .map((ring) => (isClosed(ring) ? ring.slice(0, -1) : ring))
      .filter(({ length }) => length >= 3);
    if (rings.length === 0) throw new ValueFault("has fewer than three different corners", "Add corners.");
    return rings;
  };
  return reader.attempt(path, read) ?? [];
}

/** A polygon in a file gives its rings as closed lines. There are none after a fault. */
export function readLines(reader: ValueReader, path: Path, entry: OutlineEntry): Point2[][] {
  const read = (): Point2[][] => {
    const features = readShapes(reader, path, entry, "line");
    const kind = features.some((feature) => feature.kind === "line") ? "line" : "polygon";
    const lines = features
      .flatMap((feature) => (feature.kind === kind ? feature.parts.map(withoutRepeats) : []))
      .filter(({ length }) => length >= 2);
    if (lines.length === 0) throw new ValueFault("holds no line", "A line needs two different points.");
    return lines;
  };
  return reader.attempt(path, read) ?? [];
}

/** NaN after a fault. */
export function readPair(reader: ValueReader, path: Path, written: readonly Scalar[]): Point2 {
  const [x, y] = [0, 1].map((axis) => reader.number([...path, axis], written[axis], { dimension: DIMENSIONS.length }));
  return [x, y];
}

/** In model units. Inline points are one feature of the given kind. */
function readShapes(reader: ValueReader, path: Path, entry: OutlineEntry, kind: Feature["kind"]): Feature[] {
  if (reader.source.isFaulty(path)) throw new ReportedFault();
  const settings = Array.isArray(entry) ? { points: entry } : entry;
  const { file, points, select, unit } = settings;
  if (points && file === undefined) {
    if (select || unit) throw new ValueFault("select and unit apply to a file, not to points", "Take them out.");
    const pointsPath = Array.isArray(entry) ? path : [...path, "points"];
    const line = points.map((point, index) => readPair(reader, [...pointsPath, index], point));
    if (line.flat().some(Number.isNaN)) throw new ReportedFault();
    return [{ kind, parts: [line], attributes: {} }];
  }
  if (points || file === undefined) throw new ValueFault("needs either points or a file", "Give one of the two.");
  const scale = readScale(reader, [...path, "unit"], unit);
  if (scale === undefined) throw new ReportedFault();
  return readFeatures(reader, path, file, settings).map((feature) => ({
    ...feature,
    parts: feature.parts.map((part) => part.map(([x, y]): Point2 => [scale * x, scale * y])),
  }));
}

function withoutRepeats(line: Polyline): Point2[] {
  return line.filter((point, index) => index === 0 || distance(point, line[index - 1]) > 0);
}
