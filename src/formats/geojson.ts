import type { Point2, Polyline } from "../../fullorder/meshing/plane.js";
import { InputError } from "../errors.js";
import { decodeText } from "./text.js";

/** One shape on a map. The parts of a polygon are its rings, as the file gives them. */
export interface Feature {
  readonly kind: "point" | "line" | "polygon";
  readonly parts: readonly Polyline[];
  readonly attributes: Readonly<Record<string, unknown>>;
}

export interface MapLayer {
  readonly features: readonly Feature[];
  /** Whether the file says that its coordinates are lengths, not degrees. */
  readonly isProjected: boolean;
  /** The unit of its coordinates in metres, if it says. */
  readonly metres?: number;
}

type Json = Readonly<Record<string, unknown>>;

/** `depth` is the number of lists around a position. */
const GEOMETRIES: ReadonlyMap<unknown, { kind: Feature["kind"]; depth: number }> = new Map([
  ["Point", { kind: "point", depth: 0 }],
  ["MultiPoint", { kind: "point", depth: 1 }],
  ["LineString", { kind: "line", depth: 1 }],
  ["MultiLineString", { kind: "line", depth: 2 }],
  ["Polygon", { kind: "polygon", depth: 2 }],
  ["MultiPolygon", { kind: "polygon", depth: 3 }],
]);
const EXPORT_AGAIN = "Export the layer as GeoJSON again.";

/** Throws an InputError. */
export function readGeoJson(bytes: Uint8Array, file: string): MapLayer {
  const fail = (setting: string, cause: string): never => {
    throw new InputError([{ file, setting: setting.replace(/^\./, ""), cause, remedy: EXPORT_AGAIN }]);
  };
  const itemsOf = (value: unknown, at: string): [item: unknown, at: string][] =>
    Array.isArray(value) ? value.map((item, index) => [item, `${at}[${index}]`]) : fail(at, "should be a list");
  const position = (value: unknown, at: string): Point2 => {
    const [x, y] = Array.isArray(value) ? value : [];
    return Number.isFinite(x) && Number.isFinite(y) ? [x, y] : fail(at, "should be two numbers, [x, y]");
  };
  const partsOf = (value: unknown, at: string, depth: number): Polyline[] => {
    if (depth === 0) return [[position(value, at)]];
    if (depth === 1) return [itemsOf(value, at).map((item) => position(...item))];
    return itemsOf(value, at).flatMap((item) => partsOf(...item, depth - 1));
  };
  const featuresOf = (value: unknown, at: string, attributes: Json): Feature[] => {
    if (value === null) return [];
    const object = asObject(value);
    if (object.type === "Feature")
      return featuresOf(object.geometry ?? null, `${at}.geometry`, { id: object.id, ...asObject(object.properties) });
    const members = { FeatureCollection: "features", GeometryCollection: "geometries" }[String(object.type)];
    if (typeof members === "string")
      return itemsOf(object[members], `${at}.${members}`).flatMap((item) => featuresOf(...item, attributes));
    const { kind, depth } =
      GEOMETRIES.get(object.type) ??
      fail(`${at}.type`, `is ${JSON.stringify(object.type) ?? "missing"}, so this is not GeoJSON`);
    return [{ kind, parts: partsOf(object.coordinates, `${at}.coordinates`, depth), attributes }];
  };

  const root = parseJson(decodeText(bytes, file, "Unpack the archive first."), file);
  const system = asObject(asObject(asObject(root).crs).properties).name;
  // EPSG numbers its geographic systems from 4000 to 4999.
  const isProjected = typeof system === "string" && !/CRS:?\d\d$|\D4\d{3}$/i.test(system);
  return { features: featuresOf(root, "", {}), isProjected };
}

function asObject(value: unknown): Json {
  return typeof value === "object" && value !== null ? (value as Json) : {};
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const offset = message.includes("end of JSON") ? text.length : /position (\d+)/.exec(message)?.[1];
    const line = offset === undefined ? undefined : text.slice(0, Number(offset)).split(/\r\n?|\n/).length;
    const cause = `JSON syntax: ${message.replace(/ in JSON at position.*/, "").replace(/\s+/g, " ")}`;
    throw new InputError([{ file, line, cause, remedy: EXPORT_AGAIN }]);
  }
}
