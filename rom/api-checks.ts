import { listAt, listCount } from "../numerics/index-lists.js";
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
  if (!initial.every(Number.isFinite)) throw new RangeError("initial holds a value that is not finite");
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
    if (!["storage", "flux"].includes(term.role)) throw new RangeError(`${owner} needs the role "storage" or "flux"`);
    if (![0, 1, 2, "general"].includes(term.degree))
      throw new RangeError(`${owner} needs a degree of 0, 1, 2 or "general"`);
    if (listCount(term.equations) !== listCount(term.unknowns))
      throw new RangeError(`${owner} needs as many lists of unknowns as of equations`);
    checkIndices(owner, term.equations.indices);
    checkIndices(owner, term.unknowns.indices);
    if (!keepsItsDegree(problem, term))
      throw new RangeError(
        `${owner} is not a polynomial of degree ${term.degree} with constant coefficients: declare it "general"`,
      );
    if (!hasItsJacobian(problem, term)) throw new RangeError(`${owner}: jacobian is not the derivative of residual`);
  }
}

/** A change of state that has each field's scale, and no pattern that a term could cancel. */
function roughDirection({ fields }: Problem): number[] {
  return fields
    .flatMap(({ weights, scale }) => Array<number>(weights.length).fill(scale))
    .map((scale, i) => scale * Math.sin(i + 1));
}

/** A surrogate's tensors are built from the Jacobian. Central differences are exact up to degree 2. */
function hasItsJacobian(problem: Problem, term: Term): boolean {
  if (term.degree === "general") return true;
  const direction = roughDirection(problem);
  for (let cell = 0; cell < listCount(term.equations); cell++) {
    const unknowns = listAt(term.unknowns, cell);
    const rows = listAt(term.equations, cell).length;
    const valuesAt = (step: number): Float64Array =>
      Float64Array.from(unknowns, (i) => problem.initial[i] + step * direction[i]);
    const [low, high] = [0, 2].map((step) => {
      const residual = new Float64Array(rows);
      term.residual(cell, valuesAt(step), 0, residual);
      return residual;
    });
    const jacobian = new Float64Array(rows * unknowns.length);
    const middle = valuesAt(1);
    term.jacobian(cell, middle, 0, jacobian);
    for (let row = 0; row < rows; row++) {
      let [gap, size] = [(high[row] - low[row]) / 2, Math.abs(high[row]) + Math.abs(low[row])];
      for (const [column, i] of unknowns.entries()) {
        const slope = jacobian[row * unknowns.length + column];
        gap -= slope * direction[i];
        size += Math.abs(slope) * (Math.abs(direction[i]) + Math.abs(middle[column]));
      }
      if (Math.abs(gap) > SIGNIFICANT * size) return false;
    }
  }
  return true;
}

/** Along any line through the states, at any times, the difference of order n + 1 of a polynomial of degree n is 0. */
function keepsItsDegree(problem: Problem, term: Term): boolean {
  if (term.degree === "general") return true;
  const { initial } = problem;
  const direction = roughDirection(problem);
  const loop = new CellLoop(term);
  const residuals = Array.from({ length: term.degree + 2 }, (_, point) => {
    const state = initial.map((value, i) => value + (point - 0.7) * direction[i]);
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
