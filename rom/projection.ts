import type { Problem, Term } from "../numerics/problem.js";
import { CellLoop } from "../numerics/terms/cell-loop.js";
import { emptyJacobian } from "../numerics/terms/jacobian-pattern.js";
import { BasisRows } from "./basis-rows.js";
import { localTerms } from "./local-terms.js";
import { coefficientStarts, type TrialSpace } from "./trial-space.js";

/** The Galerkin projection of some polynomial terms: constant + linear·a + Σ tensors(a, a). */
export interface ReducedOperator {
  /** Their names. They share a role, and a term with a `factor` stands alone. */
  readonly terms: readonly string[];
  readonly constant: Float64Array;
  /** Row-major. */
  readonly linear: Float64Array;
  readonly tensors: readonly Tensor[];
}

/** What the product of two fields adds to a third one's equations, laid out as numerics/assembly/tensor.ts says. */
export interface Tensor {
  /** Indices of fields, with left ≤ right. */
  readonly equation: number;
  readonly left: number;
  readonly right: number;
  readonly values: Float64Array;
}

/** The polynomial terms, in the groups that can share an operator. */
export function polynomialGroups(terms: readonly Term[]): Term[][] {
  const polynomial = terms.filter((term) => term.degree !== "general");
  return [
    ...["storage", "flux"].map((role) => polynomial.filter((term) => term.role === role && term.factor === undefined)),
    ...polynomial.filter((term) => term.factor !== undefined).map((term) => [term]),
  ].filter((group) => group.length > 0);
}

/** Any of an operator's terms, for the role and the factor that they share. */
export function operatorTerm({ terms: names }: ReducedOperator, terms: readonly Term[]): Term {
  return terms.filter((term) => term.name === names[0])[0];
}

/** Whether operators were projected from terms of these very names. */
export function fitsOperators(operators: readonly Pick<ReducedOperator, "terms">[], { terms }: Problem): boolean {
  const names = polynomialGroups(terms).map((group) => group.map(({ name }) => name));
  return JSON.stringify(names) === JSON.stringify(operators.map((operator) => operator.terms));
}

/** How many numbers a tensor holds per equation. */
export function pairCount(starts: readonly number[], left: number, right: number): number {
  const [rows, columns] = [starts[left + 1] - starts[left], starts[right + 1] - starts[right]];
  return left === right ? (rows * (rows + 1)) / 2 : rows * columns;
}

/**
 * A polynomial is its own Taylor series about the offset. The Jacobian of a quadratic is linear, so a finite change
 * of it along each basis vector gives one slice of the second derivative, exactly. Terms need no reduction code.
 */
export function projectTerms(problem: Problem, space: TrialSpace): ReducedOperator[] {
  return polynomialGroups(problem.terms).map((group) => projectGroup(problem, space, group));
}

function projectGroup({ fields }: Problem, space: TrialSpace, group: readonly Term[]): ReducedOperator {
  const starts = coefficientStarts(space);
  const size = starts[space.fields.length];
  const { terms, touched } = localTerms(group, space.offset.length);
  const matrix = emptyJacobian(terms, touched.length);
  const basis = new BasisRows(space, touched, matrix.values.length);
  const origin = new Float64Array(size);
  const loops = terms.map((term) => new CellLoop(term));

  function assembleJacobian(chosen: readonly CellLoop[], coefficients: Float64Array): Float64Array {
    const state = basis.expand(coefficients);
    matrix.values.fill(0);
    for (const loop of chosen) loop.addJacobian(state, 0, 1, matrix);
    return matrix.values;
  }

  function projectMatrix(firstColumn: number = 0): Float64Array {
    const projected = new Float64Array(size * size);
    basis.addMatrixProjection(matrix, projected, firstColumn);
    return projected;
  }

  /** Slice j holds ∂²r[i] / ∂a[j]∂a[k] at i·size + k. */
  function secondDerivative(quadratic: readonly CellLoop[]): Float64Array[] {
    const atOffset = assembleJacobian(quadratic, origin).slice();
    return Array.from(origin, (_, j) => {
      const field = starts.findLastIndex((start) => start <= j);
      const { scale } = fields[field];
      const values = assembleJacobian(quadratic, origin.with(j, scale));
      for (let i = 0; i < values.length; i++) values[i] = (values[i] - atOffset[i]) / scale;
      // By symmetry only this field's columns and later ones are needed.
      return projectMatrix(starts[field]);
    });
  }

  const residual = new Float64Array(touched.length);
  for (const loop of loops) loop.addResidual(basis.expand(origin), 0, 1, residual);
  const constant = new Float64Array(size);
  basis.addProjection(residual, constant);
  assembleJacobian(loops, origin);
  const linear = projectMatrix();
  const quadratic = loops.filter((loop) => loop.term.degree === 2);
  const tensors = quadratic.length === 0 ? [] : packTensors(secondDerivative(quadratic), starts);
  return { terms: terms.map((term) => term.name), constant, linear, tensors };
}

/** Cuts ½·H(a, a) into blocks by field, using its symmetry, and drops the blocks that are zero. */
function packTensors(slices: readonly Float64Array[], starts: readonly number[]): Tensor[] {
  const fieldCount = starts.length - 1;
  const size = starts[fieldCount];
  const pack = (equation: number, left: number, right: number): Tensor => {
    const values = new Float64Array((starts[equation + 1] - starts[equation]) * pairCount(starts, left, right));
    let next = 0;
    for (let i = starts[equation]; i < starts[equation + 1]; i++) {
      for (let j = starts[left]; j < starts[left + 1]; j++) {
        for (let k = Math.max(j, starts[right]); k < starts[right + 1]; k++) {
          values[next++] = slices[j][i * size + k] * (j === k ? 0.5 : 1);
        }
      }
    }
    return { equation, left, right, values };
  };
  const tensors: Tensor[] = [];
  for (let equation = 0; equation < fieldCount; equation++) {
    for (let left = 0; left < fieldCount; left++) {
      for (let right = left; right < fieldCount; right++) tensors.push(pack(equation, left, right));
    }
  }
  return tensors.filter(({ values }) => values.some((value) => value !== 0));
}
