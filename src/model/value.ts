import type { Point } from "../../fullorder/mesh/mesh.js";
import { listed } from "../wording.js";
import { constantExpression, type Expression, VARIABLES } from "./expression.js";
import { ValueFault } from "./faults.js";
import { compileFormula, type Scope } from "./formula.js";
import { type Dimension, type ModelUnits, missingUnits, parseUnit, toModelUnits, unitNames } from "./units.js";

/** A number, a quantity or a formula, as it is written. */
export type Scalar = number | string;

/** In model units. */
export interface Value extends Expression {
  /** Known for a quantity, and for the bare name of a parameter that is one. */
  readonly dimension?: Dimension;
  /** Set for a random field, which is drawn at all its points at once and has no `at` of its own. */
  draw?(points: readonly Point[]): Float64Array;
}

export interface ValueScope extends Scope {
  readonly units: ModelUnits;
  valueOf(name: string): Value;
}

// Fortran's 1.5D-3 is a number too.
const LEADING_NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)\s*(.*)$/s;
const NAME = /[\p{L}_][\p{L}\d_]*/gu;

export function parseValue(written: Scalar, scope: ValueScope): Value {
  if (typeof written === "number") return constantValue(written);
  // NFKC turns ³ and µ into 3 and μ; a superscript in a formula must not silently become a digit.
  const text = written.replace(/[−–]/g, "-").replaceAll("×", "*").trim();
  if (/^[-+]?[\d.]+,\d[\d.,]*([eE][-+]?\d+)?(\s.*)?$/.test(text))
    throw new ValueFault(
      `"${text}" has a comma in a number`,
      "Write decimals with a point, and thousands with nothing.",
    );
  if (scope.names.includes(text)) return scope.valueOf(text);
  const [, digits, rest] = LEADING_NUMBER.exec(text) ?? [];
  if (digits === undefined) return compileFormula(text, scope);

  const amount = Number(digits.replace(/[dD]/, "e"));
  if (rest === "") return constantValue(amount);
  const isKnown = (name: string): boolean => [...scope.names, ...VARIABLES, "pi"].includes(name);
  const names = rest.match(NAME) ?? [];
  // "100 / L" divides by a parameter L where there is one.
  const isQuotient = /^[/*]/.test(rest) && (rest.startsWith("*") || names.every(isKnown));
  const unit = isQuotient ? undefined : parseUnit(rest.normalize("NFKC").replaceAll("−", "-"));
  if (unit) {
    const missing = missingUnits(scope.units, unit.dimension);
    if (missing.length === 0) return constantValue(toModelUnits(scope.units, amount, unit), unit.dimension);
    throw new ValueFault(
      `"${text}" has a unit, and the model has no unit of ${listed(missing, "or")} to convert it to`,
      "State them, as in units: { length: m, time: d, mass: kg }, or write a bare number.",
    );
  }
  if (/^\p{L}[\p{L}\p{N}/^-]*$/u.test(rest) && !names.some(isKnown))
    throw new ValueFault(`"${rest}" is not a known unit`, `Combine ${listed(unitNames())}, as in m3/d.`);
  return compileFormula(text, scope);
}

function constantValue(amount: number, dimension?: Dimension): Value {
  return { ...constantExpression(amount), dimension };
}
