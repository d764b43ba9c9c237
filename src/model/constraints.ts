// `optimization.constraints`. It needs nothing of Node, so that a page can show the limits.
import { brief } from "../wording.js";
import { ValueFault } from "./faults.js";
import type { Expectation } from "./limits.js";
import type { ConstraintEntry } from "./optimization-schema.js";
import type { ValueReader } from "./reader.js";
import { branchesOf, cutOutsideBrackets, type ResultFormula, ResultFormulas } from "./result-formulas.js";
import type { Setup } from "./setup.js";
import type { Path } from "./source.js";
import { DIMENSIONS, dimensionName, sameDimension } from "./units.js";

export const RELIABILITY: Expectation = {
  dimension: DIMENSIONS.none,
  limit: { wording: "from 0.5 to 0.999, such as 0.95 or 95%", allows: (value) => value >= 0.5 && value <= 0.999 },
};

const COMPARISONS = /[<>]=?|=[<>=]?|[≤≥]|!=/g;
const ROUND_OFF = 1e-9;

/** One inequality. A chain such as a <= b <= c, and an equality, each give two. */
export interface Constraint {
  readonly name: string;
  /** Its place in the file's list. */
  readonly entry: number;
  readonly subject: ResultFormula;
  /** Whether the bound is the most that the subject may be. */
  readonly isUpper: boolean;
  readonly bound: ResultFormula;
  /** Whether it is one half of an equality. */
  readonly isEquality: boolean;
  /** It holds where each `lesser` is at most its `greater`. */
  readonly branches: readonly { readonly lesser: ResultFormula; readonly greater: ResultFormula }[];
  /** Those after which it must hold. */
  readonly steps: readonly number[];
  readonly reliability?: number;
}

/** A fixed bound on one observation, in model units. */
export interface ObservationLimit {
  readonly name: string;
  readonly bound: number;
  readonly side: "upper" | "lower";
}

/** The constraints that only hold an observation above or below a number at every time. Faulty ones are passed over. */
export function observationLimits(setup: Setup): ObservationLimit[] {
  return readConstraints(setup.newReader(), setup).flatMap(({ subject, isUpper, bound, steps }) =>
    subject.observation !== undefined && bound.isConstant && steps.length === setup.schedule.times.length
      ? { name: subject.text, bound: bound.at([], 0), side: isUpper ? "upper" : "lower" }
      : [],
  );
}

export function readConstraints(reader: ValueReader, setup: Setup): Constraint[] {
  const formulas = new ResultFormulas(setup);
  return (setup.entries.optimization?.constraints ?? []).flatMap((written, entry) => {
    if (written === undefined) return [];
    const path = ["optimization", "constraints", entry];
    const given = typeof written === "string" ? { require: written } : written;
    const reliability = reader.optional([...path, "reliability"], given.reliability, RELIABILITY);
    const steps = readSteps(reader, setup, path, given);
    const links = reader.attempt(path, () => readComparison(formulas, given.require)) ?? [];
    return links.map((link) => ({
      ...link,
      name: given.name === undefined ? link.name : links.length > 1 ? `${given.name}: ${link.name}` : given.name,
      entry,
      steps: link.subject.dependsOnTime || link.bound.dependsOnTime ? steps : steps.slice(-1),
      reliability,
    }));
  });
}

type Link = Pick<Constraint, "name" | "subject" | "isUpper" | "bound" | "branches">;

function readComparison(formulas: ResultFormulas, text: string): (Link & Pick<Constraint, "isEquality">)[] {
  const parts = cutOutsideBrackets(formulas.encode(text), COMPARISONS);
  const isBroken = parts[0].split("(").length !== parts[0].split(")").length;
  if (isBroken)
    throw new ValueFault(
      `"${text}" has a bracket that is not matched`,
      "Within [ ] or { } a comma ends a value: put quotes around a formula that has one.",
    );
  if (parts.length === 1 || parts.includes("!="))
    throw new ValueFault(`"${text}" sets no limit`, "Compare two sides with <=, >= or ==, as in h1 >= -6.");
  if (parts.some((part) => cutOutsideBrackets(part, /\b(?:and|or)\b|[?&|]/g).length > 1))
    throw new ValueFault(
      `"${text}" is more than one comparison`,
      "Give each constraint an entry of its own, and put brackets around a ? b : c.",
    );
  return parts.flatMap((sign, index) => {
    if (index % 2 === 0) return [];
    const directions = /[<≤]/.test(sign) ? [true] : /[>≥]/.test(sign) ? [false] : [true, false];
    return directions.map((isUpper) => ({
      ...readLink(formulas, parts[index - 1], isUpper, parts[index + 1]),
      isEquality: directions.length === 2,
    }));
  });
}

function readLink(formulas: ResultFormulas, left: string, isUpper: boolean, right: string): Link {
  const [subject, bound] = [left, right].map((side) => formulas.compile(side));
  const weight = ({ observations, isConstant }: ResultFormula): number => (observations.length > 0 ? 2 : +!isConstant);
  if (weight(subject) < weight(bound)) return readLink(formulas, right, !isUpper, left);
  if (subject.dimension && bound.dimension && !sameDimension(subject.dimension, bound.dimension))
    throw new ValueFault(
      `"${subject.text}" is ${dimensionName(subject.dimension)}, and "${bound.text}" is ${dimensionName(bound.dimension)}`,
      "Give the limit in a unit that fits, or as a bare number.",
    );
  if (bound.isConstant && !Number.isFinite(bound.at([], 0)))
    throw new ValueFault(`"${bound.text}" gives ${bound.at([], 0)}`, "Give it a finite value.");
  const [low, high] = isUpper ? [left, right] : [right, left];
  const branches = branchesOf(low, "max").flatMap((lesser) =>
    branchesOf(high, "min").map((greater) => ({
      lesser: formulas.compile(lesser),
      greater: formulas.compile(greater),
    })),
  );
  return { name: `${subject.text} ${isUpper ? "<=" : ">="} ${bound.text}`, subject, isUpper, bound, branches };
}

function readSteps(reader: ValueReader, setup: Setup, path: Path, entry: Exclude<ConstraintEntry, string>): number[] {
  const { times } = setup.schedule;
  const [from = -Infinity, until = Infinity] = (["from", "until"] as const).map((key) =>
    reader.optional([...path, key], entry[key], { dimension: DIMENSIONS.time }),
  );
  const end = times[times.length - 1];
  const slack = ROUND_OFF * Math.abs(end);
  const steps = [...times.keys()].filter((step) => times[step] >= from - slack && times[step] <= until + slack);
  if (steps.length === 0 && !reader.source.isFaulty(path))
    reader.source.reject(path, 'no step ends between "from" and "until"', `The run ends at time ${brief(end)}.`);
  return steps;
}
