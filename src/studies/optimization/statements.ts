// What the command line and the report both say of an optimum.
import type { ResultFormula } from "../../model/result-formulas.js";
import type { Setup } from "../../model/setup.js";
import { type Dimension, sameDimension, unitLabel } from "../../model/units.js";
import { listed } from "../../wording.js";
import type { OptimizationSummary } from "./summary.js";

/** Known for a name, and for a sum of names that are alike. */
export function unitOfFormula({ units, parameters, observations }: Setup, formula: ResultFormula): string {
  const dimensions: (Dimension | undefined)[] = [
    ...parameters.filter(({ name }) => formula.parameters.has(name)).map(({ dimension }) => dimension),
    ...formula.observations.map((index) => observations[index].dimension),
  ];
  const [first] = dimensions;
  const isSum = !/[*/^]|\b(?!min|max|abs)\w+\s*\(/.test(formula.text);
  const shared = isSum && first && dimensions.every((each) => each && sameDimension(each, first)) ? first : undefined;
  const dimension = formula.dimension ?? shared;
  return dimension ? unitLabel(units, dimension) : "";
}

/** Why the decisions are not an answer, if they are not. */
export function shortfallOf({
  feasible,
  converged,
  conflict,
  linear,
  reliabilities,
}: OptimizationSummary): string | undefined {
  if (conflict) {
    const { constraints, ranges } = conflict;
    const ends = Object.entries(ranges).map(([name, end]) => `the ${end} end of ${name}`);
    const within = ends.length > 0 ? `, given ${listed(ends)}` : "";
    const opening = linear
      ? "No decisions keep all the constraints."
      : "No decisions were found that keep all the constraints.";
    return `${opening} ${listed(constraints)} cannot hold${constraints.length > 1 ? " together" : ""}${within}.`;
  }
  const missed = reliabilities.filter(({ achieved, required }) => achieved < required).map(({ name }) => name);
  if (!feasible) return `No decisions were found that give ${listed(missed)} the required reliability.`;
  return converged
    ? undefined
    : "The search has not converged. These decisions keep the constraints, and better ones may exist.";
}
