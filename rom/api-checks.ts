import { listCount } from "../numerics/index-lists.js";
import { fieldStarts, type Problem, type Term } from "../numerics/problem.js";
import { CellLoop } from "../numerics/terms/cell-loop.js";

// Differences above this share of the residuals are not round-off.
const SIGNIFICANT = 1e-9;

/** Finds the slips in a problem written by hand that would otherwise give a wrong answer without a word. */
export function checkProblem(problem: Problem): void {
  const { fields, terms, initial, fixed, outputs = [] } = problem;
  const size = fieldStarts(fields)[fields.length];
  if (initial.length !== size)
    throw new RangeError(`initial has ${initial.length} values, and the fields have ${size}`);
  for (const { name, scale, weights } of fields) {
    if (!(scale > 0 && weights.every((weight) => weight > 0)))
      throw new RangeError(`Field "${name}" needs a scale and weights above 0`);
  }
  const checkIndices = (owner: string, indices: Int32Array): void => {
    const stray = indices.find((index) => index < 0 || index >= size);
    if (stray !== undefined) throw new RangeError(`${owner} refers to unknown ${stray}, and there are ${size}`);
  };
  if (fixed) checkIndices("fixed", fixed.unknowns);
  for (const { name, unknowns } of outputs) checkIndices(`Output "${name}"`, unknowns);
  for (const [index, term] of terms.entries()) {
    const owner = `Term "${term.name}"`;
    if (terms.findIndex(({ name }) => name === term.name) < index) throw new RangeError(`${owner} appears twice`);
    if (listCount(term.equations) !== listCount(term.unknowns))
      throw new RangeError(`${owner} needs as many lists of unknowns as of equations`);
    checkIndices(owner, term.equations.indices);
    checkIndices(owner, term.unknowns.indices);
    if (!keepsItsDegree(problem, term))
      throw new RangeError(
        `${owner} is not a polynomial of degree ${term.degree} with constant coefficients: declare it "general"`,
      );
  }
}

/** Along any line through the states, at any times, the difference of order n + 1 of a polynomial of degree n is 0. */
function keepsItsDegree({ fields, initial }: Problem, term: Term): boolean {
  if (term.degree === "general") return true;
  const scales = fields.flatMap(({ weights, scale }) => Array<number>(weights.length).fill(scale));
  const loop = new CellLoop(term);
  const residuals = Array.from({ length: term.degree + 2 }, (_, point) => {
    const state = initial.map((value, i) => value + (point - 0.7) * scales[i] * Math.sin(i + 1));
    const residual = new Float64Array(initial.length);
    loop.addResidual(state, Math.expm1(point), 1, residual);
    return residual;
  });
  const largest = (vectors: readonly Float64Array[]): number =>
    Math.max(...vectors.map((vector) => vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
  let differences = residuals;
  while (differences.length > 1) {
    const lower = differences;
    differences = lower.slice(1).map((vector, point) => vector.map((value, i) => value - lower[point][i]));
  }
  return largest(differences) <= SIGNIFICANT * largest(residuals);
}
