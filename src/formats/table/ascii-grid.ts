// ESRI's ASCII grid: a few keyed lines, then the cells' values by rows from the north.
import { InputError } from "../../errors.js";
import { parseNumber } from "./numbers.js";

export interface AsciiGrid {
  /** The cells' centres, ascending. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly cellSize: readonly [x: number, y: number];
  /** By rows from the south. NaN where there is no data. */
  readonly values: Float64Array;
}

const KEY = /^(?:n(?:cols|rows)|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)$/;

export function isAsciiGrid(text: string): boolean {
  return /^\s*n(?:cols|rows)\s+\d/i.test(text);
}

export function parseAsciiGrid(text: string, file: string): AsciiGrid {
  const lines = text.split(/\r\n|\r|\n/);
  const fault = (line: number, cause: string, setting?: string): InputError =>
    new InputError([{ file, line, setting, cause }]);
  const wordsOf = (line: string): string[] => line.replace("\x1a", "").match(/\S+/g) ?? [];
  // A grid groups no thousands, so any comma is a decimal one.
  const read = (word: string): number => parseNumber(word, word.includes(",") ? "comma" : "point");

  const header = new Map<string, number>();
  let first = 0;
  for (; first < lines.length; first++) {
    const [key, word = ""] = wordsOf(lines[first].toLowerCase());
    if (key === undefined) continue;
    if (!KEY.test(key)) break;
    const isCount = key === "ncols" || key === "nrows";
    const isSize = isCount || /^(?:cellsize|d[xy])$/.test(key);
    const value = read(word);
    const isSound = Number.isFinite(value) && (!isSize || value > 0) && (!isCount || Number.isInteger(value));
    if (!isSound && !(key === "nodata_value" && word === "nan")) throw fault(first + 1, `cannot be "${word}"`, key);
    header.set(key, value);
  }
  const needed = (...keys: string[]): number => {
    const key = keys.find((candidate) => header.has(candidate));
    if (key === undefined) throw fault(first + 1, `the grid's header has no ${keys.join(" or ")}`);
    return header.get(key) as number;
  };
  const [columns, rows] = [needed("ncols"), needed("nrows")];
  if (columns * rows > text.length) throw fault(1, `the file is too short for ${columns} × ${rows} values`);
  const cellSize = [needed("cellsize", "dx"), needed("cellsize", "dy")] as const;
  const centres = (axis: "x" | "y", length: number, size: number): Float64Array => {
    const start = needed(`${axis}llcenter`, `${axis}llcorner`) + (header.has(`${axis}llcenter`) ? 0 : size / 2);
    return Float64Array.from({ length }, (_, index) => start + index * size);
  };
  const [x, y] = [centres("x", columns, cellSize[0]), centres("y", rows, cellSize[1])];

  const noData = header.get("nodata_value") ?? -9999;
  const values = new Float64Array(columns * rows);
  let count = 0;
  for (let line = first; line < lines.length; line++) {
    for (const [place, word] of wordsOf(lines[line]).entries()) {
      const value = read(word);
      const isGap = Number.isNaN(noData) ? /^-?nan$/i.test(word) : value === noData;
      if (!isGap && !Number.isFinite(value)) throw fault(line + 1, `"${word}" is not a number`, `column ${place + 1}`);
      if (count === values.length) throw fault(line + 1, `the grid has more than its ${columns} × ${rows} values`);
      values[(rows - 1 - Math.floor(count / columns)) * columns + (count % columns)] = isGap ? Number.NaN : value;
      count++;
    }
  }
  if (count < values.length)
    throw fault(lines.length, `the grid ends after ${count} of its ${columns} × ${rows} values`);
  return { x, y, cellSize, values };
}
