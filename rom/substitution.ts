import { denseLu } from "../numerics/dense/lu.js";
import { range } from "../numerics/index-lists.js";
import { factorAt, type Problem, type Term } from "../numerics/problem.js";
import { operatorTerm, pairCount, type ReducedOperator } from "./projection.js";
import { coefficientStarts, type TrialSpace } from "./trial-space.js";

/**
 * Where the first of two fields obeys linear equations without storage, as the head of a confined aquifer does, its
 * coefficients are a = S·(b, 1) at every solution. Putting that into the tensors T(a, b) turns them into symmetric
 * ones of b alone, with a third of the entries and the same solutions.
 */
export function substituted(
  problem: Problem,
  space: TrialSpace,
  operators: readonly ReducedOperator[],
): readonly ReducedOperator[] {
  const starts = coefficientStarts(space);
  const [, count, size] = starts;
  const firstCount = problem.fields[0].weights.length;
  const isPlain = ({ role, degree, factor }: Term): boolean =>
    role === "flux" && (degree === 0 || degree === 1) && (factor === undefined || typeof factor === "number");
  const drivesFirst = (term: Term): boolean => term.equations.indices.some((row) => row < firstCount);
  const isMixed = ({ left, right }: { left: number; right: number }): boolean => left === 0 && right === 1;
  const applies = problem.fields.length === 2 && count > 0 && space.fields[0].lifting.columns === 0;
  if (
    !applies ||
    !operators.some(({ tensors }) => tensors.some(isMixed)) ||
    !problem.terms.filter(drivesFirst).every(isPlain)
  )
    return operators;
  const slopes = dependence(problem, operators, count, size);
  if (!slopes) return operators;

  const width = size - count;
  const pairs = pairCount(starts, 1, 1);
  return operators.map((operator) => {
    const mixed = operator.tensors.find(isMixed);
    if (!mixed) return operator;
    const own = operator.tensors.find(({ left }) => left === 1);
    const values = own?.values.slice() ?? new Float64Array(width * pairs);
    const linear = operator.linear.slice();
    for (let i = 0; i < width; i++) {
      for (let j = 0; j < count; j++) {
        for (let k = 0; k < width; k++) {
          const entry = mixed.values[(i * count + j) * width + k];
          linear[(count + i) * size + count + k] += entry * slopes[width][j];
          for (let m = 0; m < width; m++) {
            const low = Math.min(k, m);
            values[i * pairs + low * width - (low * (low + 1)) / 2 + Math.max(k, m)] += entry * slopes[m][j];
          }
        }
      }
    }
    const others = operator.tensors.filter((tensor) => tensor !== mixed && tensor !== own);
    return { ...operator, linear, tensors: [...others, { equation: 1, left: 1, right: 1, values }] };
  });
}

/** The columns of S, or undefined if the first field's equations are singular. */
function dependence(
  { terms }: Problem,
  operators: readonly ReducedOperator[],
  count: number,
  size: number,
): Float64Array[] | undefined {
  const [matrix, constant] = [new Float64Array(size * size), new Float64Array(size)];
  for (const operator of operators) {
    const weight = factorAt(operatorTerm(operator, terms).factor, 0);
    for (let i = 0; i < count * size; i++) matrix[i] += weight * operator.linear[i];
    for (let i = 0; i < count; i++) constant[i] += weight * operator.constant[i];
  }
  const solver = denseLu(matrix, size, range(0, count));
  if (solver.factor() >= 0) return undefined;
  return Array.from(range(count, size + 1), (column) => {
    const slope = constant.map((value, i) => -(column < size ? matrix[i * size + column] : value));
    solver.solve(slope, slope);
    return slope;
  });
}
