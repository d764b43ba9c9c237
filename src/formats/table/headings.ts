// A column's heading, as a name and a unit.
import { parseUnit, type Unit } from "../../model/units.js";

export interface TableColumn {
  /** Counted from 0. */
  readonly index: number;
  /** As written. Empty where the file gives none. */
  readonly heading: string;
  /** The heading without its unit in brackets. */
  readonly name: string;
  /** From brackets, or from a row of units. */
  readonly unit?: string;
  /** The parts of `head_ft`. The ending may be a unit by chance, as in `K_h`, so only its dimension can tell. */
  readonly suffixed?: { readonly stem: string; readonly unit: string };
}

export const TIME_NAMES = ["time", "t", "date", "datetime", "timestamp", "elapsed", "elapsedtime", "datum"] as const;
export const AXIS_NAMES = {
  x: ["x", "easting", "east", "xcoord"],
  y: ["y", "northing", "north", "ycoord"],
  z: ["z", "elevation"],
} as const;

const DATUM = /\s*(?:\b|(?<=^m|^ft))(?:a\.?m?\.?s\.?l\.?|msl|a?od|ahd|nap|nhn|navd ?(?:88)?|ngvd ?(?:29)?)$/i;
const NO_UNIT = /^(?:[-–1]?|utc|gmt|[ymd]{1,4}([-/.])[ymd]{2,3}\1[ymd]{2,4}.*)$/i;

/** Names that differ only in case, spaces or punctuation are the same. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_/-]/g, "");
}

/** Allows capitals, superscripts, `per`, and a datum after a length, as in `m asl`. */
export function headingUnit(text: string): Unit | undefined {
  const plain = text.normalize("NFKC").replaceAll("−", "-").replace(DATUM, "").replace(/ per /gi, "/");
  // ML is a megalitre, and ml is not.
  return (
    parseUnit(plain) ?? parseUnit(plain.replace(/\p{L}+/gu, (word) => (word === "ML" ? word : word.toLowerCase())))
  );
}

export function isUnitsRow(cells: readonly string[]): boolean {
  const units = cells.map(withoutBrackets);
  const isUnit = (unit: string): boolean => NO_UNIT.test(unit) || headingUnit(unit) !== undefined;
  const isBracketed = cells.every((cell, index) => cell === "" || cell !== units[index]);
  // t and y are a tonne and a year, but far more often the names of columns.
  return (
    isBracketed || (units.every((unit) => isUnit(unit) && !/^[ty]$/i.test(unit)) && /\p{L}|%/u.test(units.join("")))
  );
}

export function columnOf(index: number, heading: string, unitCell: string = ""): TableColumn {
  const [, name = heading, round, square] = /^(.+?)\s*(?:\((.*)\)|\[(.*)\])$/.exec(heading) ?? [];
  // In ln(K) the brackets hold no unit.
  if (/^(?:ln|log|log10)$/i.test(name) && !unitCell) return { index, heading, name: heading };
  const unit = (round ?? square ?? withoutBrackets(unitCell)).trim();
  return NO_UNIT.test(unit) ? { index, heading, name, suffixed: splitSuffix(name) } : { index, heading, name, unit };
}

export function isNamed({ name, suffixed }: TableColumn, names: readonly string[]): boolean {
  return names.includes(plainName(name)) || (suffixed !== undefined && names.includes(plainName(suffixed.stem)));
}

function splitSuffix(name: string): TableColumn["suffixed"] {
  for (const { index, 0: gap } of name.matchAll(/[_\s/,]+(?:in )?/g)) {
    const unit = name.slice(index + gap.length).replace(/_(?:per_)?/gi, "/");
    if (index > 0 && headingUnit(unit)) return { stem: name.slice(0, index), unit };
  }
  return undefined;
}

function withoutBrackets(cell: string): string {
  return cell.replace(/^[([](.*)[)\]]$/, "$1").trim();
}
