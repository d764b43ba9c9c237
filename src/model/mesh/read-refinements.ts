import type { Point2, Polyline } from "../../../fullorder/meshing/plane.js";
import type { Refinement } from "../../../fullorder/meshing/size-field.js";
import { suggestion } from "../../wording.js";
import { type Limit, POSITIVE } from "../limits.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import { readLines, readPair, readPolygons } from "./outlines.js";
import type { RefinementEntry } from "./schema.js";

const DEFAULT_GROWTH = 1.2;
const GROWTH: Limit = { wording: "above 1 and at most 2", allows: (value) => value > 1 && value <= 2 };
const TARGETS = ["around", "at", "line", "polygon"] as const;

/** What a refinement may refer to by name. */
export interface Landmarks {
  readonly wells: ReadonlyMap<string, Point2>;
  readonly lines: ReadonlyMap<string, readonly Polyline[]>;
}

export function readRefinement(
  reader: ValueReader,
  path: Path,
  entry: RefinementEntry,
  { wells, lines }: Landmarks,
): Refinement {
  const { source } = reader;
  if (TARGETS.filter((key) => entry[key] !== undefined).length !== 1 && !source.isFaulty(path))
    source.reject(path, "needs one place to refine", "Give one of around, at, line and polygon.");
  const find = <Found>(key: string, noun: string, known: ReadonlyMap<string, Found>, name: string): Found[] => {
    const found = known.get(name);
    if (found) return [found];
    const remedy = known.size > 0 ? suggestion(name, [...known.keys()]) : `Add a ${noun} with that name.`;
    if (!source.isFaulty([`${noun}s`])) source.reject([...path, key], `there is no ${noun} "${name}"`, remedy);
    return [];
  };

  const { around = [], at, line, polygon } = entry;
  const points = [around].flat().flatMap((name) => find("around", "well", wells, name));
  if (at) points.push(readPair(reader, [...path, "at"], at));
  const shapes: Polyline[] = [
    ...points.map((point) => [point]),
    ...(typeof line === "string" ? find("line", "line", lines, line).flat() : []),
    ...(typeof line === "object" ? readLines(reader, [...path, "line"], line) : []),
    ...(polygon ? readPolygons(reader, [...path, "polygon"], polygon) : []),
  ];
  const size =
    reader.coarsening * reader.number([...path, "size"], entry.size, { dimension: DIMENSIONS.length, limit: POSITIVE });
  const growth = reader.optional([...path, "growth"], entry.growth, { dimension: DIMENSIONS.none, limit: GROWTH });
  return { shapes, isArea: polygon !== undefined, size, growth: growth ?? DEFAULT_GROWTH };
}
