import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import type { OutlineEntry } from "./schema.js";

export type Point2 = readonly [number, number];

/** Rings, which give holes by the even-odd rule. There are none after a fault. */
export function readPolygons(reader: ValueReader, path: Path, entry: OutlineEntry): Point2[][] {
  return readLines(reader, path, entry);
}

/** There are none after a fault. */
export function readLines(reader: ValueReader, path: Path, entry: OutlineEntry): Point2[][] {
  const length = { dimension: DIMENSIONS.length };
  const points = Array.isArray(entry) ? entry : (entry.points ?? []);
  return [points.map(([x, y]): Point2 => [reader.number(path, x, length), reader.number(path, y, length)])];
}
