// Numbers as people and programs write them: either decimal mark, grouped thousands, Fortran's exponents.
import type { CellFault, DecimalMark, Spelling } from "./settings.js";

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const FORMS: Record<DecimalMark, RegExp> = {
  point:
    /^([-+]?)(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:[eEdD]([-+]?\d+)|([-+]\d{3}))?$/,
  comma: /^([-+]?)(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d+))?(?:[eEdD]([-+]?\d+)|([-+]\d{3}))?$/,
};

/** NaN for a text that is no number with this decimal mark. */
export function parseNumber(text: string, mark: DecimalMark = "point"): number {
  if (mark === "point" && PLAIN.test(text)) return Number(text);
  const [, sign, whole, fraction, exponent, bareExponent] = FORMS[mark].exec(text.replace(/[−–]/g, "-")) ?? [];
  // Fortran drops the E of a three-digit exponent, but never the fraction: 12-100 is no number.
  if ((!whole && !fraction) || (bareExponent && !fraction)) return Number.NaN;
  const digits = whole.replace(/\D/g, "");
  if (digits !== whole && (exponent ?? bareExponent)) return Number.NaN;
  return Number(`${sign}${digits || 0}.${fraction || 0}e${exponent ?? bareExponent ?? 0}`);
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(parseNumber(text)) || !Number.isNaN(parseNumber(text, "comma"));
}

/** The mark that most cells allow alone, as 1,5 does and 1,234 does not. */
export function evidentMark(cells: Iterable<string>): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) {
    if (!cell.includes(".") && !cell.includes(",")) continue;
    lead += Number(Number.isNaN(parseNumber(cell, "comma"))) - Number(Number.isNaN(parseNumber(cell)));
  }
  return lead === 0 ? undefined : lead > 0 ? "point" : "comma";
}

/** `mark` is the column's, if it is known. `markNearby` gives that of the whole table. */
export function readNumber(
  cell: string,
  mark: DecimalMark | undefined,
  markNearby: () => DecimalMark | undefined,
  spell: Spelling,
): number | CellFault {
  const value = parseNumber(cell, mark);
  if (mark && Number.isFinite(value)) return value;
  if (!isNumber(cell))
    return {
      cause: `"${cell}" is not a number`,
      remedy: `Correct it, or skip such rows with ${spell("missing", cell)}.`,
    };
  const other = parseNumber(cell, mark === "comma" ? "point" : "comma");
  if (mark && Number.isNaN(value))
    return {
      cause: `"${cell}" does not fit the decimal ${mark} of this column`,
      remedy: "Write all its numbers with one decimal mark.",
    };
  if (Number.isNaN(value) && Number.isFinite(other)) return other;
  if (!Number.isFinite(value)) return { cause: `"${cell}" is too large a number` };
  if (Number.isNaN(other) || other === value) return value;
  const [hasComma, nearby] = [cell.includes(","), markNearby()];
  if (hasComma ? nearby === "point" : nearby !== "comma") return value;
  if (hasComma && nearby === "comma") return other;
  return {
    cause: `"${cell}" is ambiguous: its ${hasComma ? "comma" : "point"} may mark decimals or thousands`,
    remedy: `State ${spell("decimal", "point")} for ${value}, or ${spell("decimal", "comma")} for ${other}.`,
  };
}
