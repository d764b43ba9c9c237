import type { LinearSolver } from "../linear-solver.js";
import { fieldStarts, isLinear, isSmooth, type Problem, presentTerms, type Term, unitWeights } from "../problem.js";
import { sparseSolver } from "../sparse/solver.js";
import type { System } from "../system.js";
import { affineSum } from "./affine-sum.js";
import { CellLoop, termWeight } from "./cell-loop.js";
import { fixedValueWriter, freeUnknowns } from "./fixed-values.js";
import { emptyJacobian } from "./jacobian-pattern.js";
import { outputReader } from "./outputs.js";

/** The full-order system of the present scenario: every cell of every term, a sparse Jacobian and its solver. */
export function assemble(problem: Problem): System {
  const { fields, outputs = [] } = problem;
  const terms = presentTerms(problem);
  const size = problem.initial.length;
  const impose = fixedValueWriter(problem);
  const initial = problem.initial.map((value, unknown) => problem.initialAt?.(unknown) ?? value);
  impose(initial, 0);

  const jacobian = emptyJacobian(terms, size);
  const isAffine = ({ degree, factor }: Term): boolean =>
    (degree === 0 || degree === 1) && typeof factor !== "function";
  const loops = terms.filter((term) => !isAffine(term)).map((term) => new CellLoop(term));
  // A matrix of its own costs a pass over every row, which a term with few cells does not repay.
  const isWide = ({ term }: CellLoop): boolean => term.degree === 1 && term.equations.indices.length >= size;
  const scaled = loops.filter(isWide).map(({ term }) => term);
  const affine = affineSum(terms.filter(isAffine), scaled, jacobian, initial);
  const evaluated = loops.filter((loop) => !isWide(loop));
  const free = freeUnknowns(problem);
  const ends = fieldStarts(fields).slice(1);
  const blocks = fields.map(({ scale }, field) => ({ scale, end: ends[field] }));
  const stores = new Uint8Array(size);
  for (const term of terms) if (term.role === "storage") for (const row of term.equations.indices) stores[row] = 1;

  return {
    fields: fields.map((field) => ({ ...field, weights: unitWeights(field) })),
    initial,
    free,
    algebraic: free.filter((unknown) => !stores[unknown]),
    outputCount: outputs.length,
    isLinear: isLinear({ terms }),
    isSmooth: isSmooth({ terms }),
    impose,
    observe: outputReader(outputs),
    evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void {
      affine.evaluate(state, time, storageWeight, fluxWeight, out);
      for (const loop of evaluated) {
        const weight = termWeight(loop.term, time, storageWeight, fluxWeight);
        if (weight !== 0) loop.addResidual(state, time, weight, out);
      }
    },
    linearize(state: Float64Array, time: number, storageWeight: number): void {
      const { values } = jacobian;
      const { storage, flux } = affine;
      for (let i = 0; i < values.length; i++) values[i] = storageWeight * storage[i] + flux[i];
      for (const loop of loops) loop.addJacobian(state, time, termWeight(loop.term, time, storageWeight, 1), jacobian);
    },
    createSolver: (unknowns: Int32Array): LinearSolver =>
      sparseSolver(jacobian, unknowns, { positions: positions(problem), blocks }, isLinear({ terms })),
  };
}

/** The axes that every field has, over the whole state. */
function positions({ fields, initial }: Problem): Float64Array[] {
  const starts = fieldStarts(fields);
  return Array.from({ length: Math.min(...fields.map((field) => field.positions?.length ?? 0)) }, (_, axis) => {
    const joined = new Float64Array(initial.length);
    for (const [index, field] of fields.entries()) joined.set(field.positions?.[axis] ?? [], starts[index]);
    return joined;
  });
}
