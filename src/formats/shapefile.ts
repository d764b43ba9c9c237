import type { Point2, Polyline } from "../../fullorder/meshing/plane.js";
import { InputError } from "../errors.js";
import { latin1Text, viewOf } from "./bytes.js";
import type { Feature, MapLayer } from "./geojson.js";
import { decodeText } from "./text.js";

/** The .shp file, and those beside it that exist. */
export interface ShapefileParts {
  readonly shp: Uint8Array;
  readonly dbf?: Uint8Array;
  readonly prj?: Uint8Array;
}

const FILE_CODE = 9994;
const HEADER_BYTES = 100;
/** By the last digit of the shape type. The tens add heights or measures, which come after what is read here. */
const KINDS: Readonly<Record<number, Feature["kind"]>> = { 1: "point", 3: "line", 5: "polygon", 8: "point" };
const [NO_SHAPE, SINGLE_POINT, SEVERAL_POINTS] = [0, 1, 8];

type Fail = (cause: string) => never;

function failing(file: string, setting?: string): Fail {
  return (cause) => {
    throw new InputError([{ file, setting, cause, remedy: "Copy or export the shapefile again." }]);
  };
}

/** Throws an InputError. */
export function readShapefile({ shp, dbf, prj }: ShapefileParts, file: string): MapLayer {
  const view = viewOf(shp);
  if (shp.length < HEADER_BYTES || view.getInt32(0) !== FILE_CODE) failing(file)("this is not a shapefile");
  const rows = dbf && readAttributes(dbf, file.replace(/shp$/i, "dbf"));
  const features: Feature[] = [];
  const end = 2 * view.getUint32(24);
  for (let offset = HEADER_BYTES, index = 0; offset < end; index++) {
    const fail = failing(file, `shape ${index + 1}`);
    const start = offset + 8;
    offset = start + (start > shp.length ? 0 : 2 * view.getUint32(start - 4));
    if (offset > shp.length || offset < start + 4) fail("the file is cut short");
    const type = view.getInt32(start, true);
    if (type === NO_SHAPE || rows?.[index]?.isDeleted) continue;
    const kind = (type < 30 && KINDS[type % 10]) || fail(`shape type ${type} is not supported`);
    const parts = readParts(shp.subarray(start, offset), type % 10, fail);
    features.push({ kind, parts, attributes: rows?.[index]?.attributes ?? {} });
  }

  const system = prj ? latin1Text(prj) : "";
  const isProjected = /PROJCS|PROJCRS|LOCAL_CS/i.test(system);
  const unit = [...system.split(/VERT_?CS/i)[0].matchAll(/UNIT\["[^"]*",\s*([\d.]+)/gi)].at(-1);
  return { features, isProjected, metres: isProjected && unit ? Number(unit[1]) : undefined };
}

function readParts(record: Uint8Array, type: number, fail: Fail): Polyline[] {
  const view = viewOf(record);
  const within = (offset: number, length: number): number =>
    offset + length <= record.length ? offset : fail("holds fewer points than it states");
  const count = (offset: number): number => view.getUint32(within(offset, 4), true);
  const pointsAt = (offset: number, length: number): Point2[] => {
    within(offset, 16 * length);
    return Array.from({ length }, (_, index) => {
      const [x, y] = [0, 8].map((axis) => view.getFloat64(offset + 16 * index + axis, true));
      return Number.isFinite(x + y) ? [x, y] : fail(`point ${index + 1} has no coordinates`);
    });
  };
  if (type === SINGLE_POINT) return [pointsAt(4, 1)];
  if (type === SEVERAL_POINTS) return [pointsAt(40, count(36))];
  const points = pointsAt(44 + 4 * count(36), count(40));
  const starts = Array.from({ length: count(36) }, (_, part) => count(44 + 4 * part));
  return starts.map((start, part) => points.slice(start, starts[part + 1]));
}

/** A dBASE table: a header, 32 bytes for each column, then rows of fixed width. */
function readAttributes(dbf: Uint8Array, file: string): { isDeleted: boolean; attributes: Feature["attributes"] }[] {
  const fail = failing(file);
  if (dbf.length < 32) fail("the file is cut short");
  const view = viewOf(dbf);
  const [count, firstRow, width] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (width === 0 || firstRow + count * width > dbf.length) fail("the file is cut short");
  const textAt = (offset: number, length: number): string => {
    const bytes = dbf.subarray(offset, offset + length);
    return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes, file).trim();
  };
  const columns: { name: string; isNumber: boolean; start: number; length: number }[] = [];
  for (let offset = 32, start = 1; offset + 32 <= firstRow && dbf[offset] !== 13; offset += 32) {
    const length = dbf[offset + 16];
    columns.push({ name: textAt(offset, 11), isNumber: /[NF]/.test(textAt(offset + 11, 1)), start, length });
    start += length;
  }
  return Array.from({ length: count }, (_, index) => {
    const row = firstRow + index * width;
    const cells = columns.map(({ name, isNumber, start, length }) => {
      const cell = textAt(row + start, length);
      return [name, isNumber && cell ? Number(cell) : cell];
    });
    return { isDeleted: textAt(row, 1) === "*", attributes: Object.fromEntries(cells) };
  });
}
