import { denseLu } from "../numerics/dense/lu.js";
import { columnsOf } from "../numerics/dense/matrix.js";
import { positionsOf, range, sortedUnion } from "../numerics/index-lists.js";
import type { LinearSolver } from "../numerics/linear-solver.js";
import { fieldStarts, isLinear, type Problem, unitWeights } from "../numerics/problem.js";
import type { System } from "../numerics/system.js";
import { outputReader } from "../numerics/terms/outputs.js";
import { BasisRows } from "./basis-rows.js";
import type { ReducedOperator } from "./projection.js";
import { SampledTerms } from "./sampled-terms.js";
import { TensorTerms } from "./tensor-terms.js";
import { coefficientStarts, type TrialSpace } from "./trial-space.js";

/** All that training produces: plain arrays, which a file can hold. */
export interface Reduction {
  readonly space: TrialSpace;
  readonly operators: readonly ReducedOperator[];
}

/** The Galerkin system in the coefficients of the trial space. It starts at 0, which is the offset. */
export function reducedSystem(problem: Problem, { space, operators }: Reduction): System {
  const starts = coefficientStarts(space);
  const size = starts[space.fields.length];
  const tensors = new TensorTerms(operators, problem.terms, starts);
  const general = problem.terms.filter((term) => term.degree === "general");
  const sampled = general.length > 0 ? new SampledTerms(general, space) : undefined;
  return {
    // The basis is orthonormal, so the plain length of a coefficient vector is the field's root mean square.
    fields: problem.fields.map(({ name, scale }, field) => ({
      name,
      scale,
      weights: new Float64Array(starts[field + 1] - starts[field]).fill(1),
    })),
    initial: new Float64Array(size),
    free: sortedUnion(space.fields.map(({ modes }, field) => range(starts[field], starts[field] + modes.columns))),
    algebraic: new Int32Array(),
    outputCount: problem.outputs?.length ?? 0,
    isLinear: isLinear(problem),
    impose: liftingWriter(problem, space),
    observe: reducedOutputs(problem, space),
    evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void {
      tensors.evaluate(state, time, storageWeight, fluxWeight);
      out.set(tensors.residual);
      sampled?.addResidual(state, time, storageWeight, fluxWeight, out);
    },
    linearize(state: Float64Array, time: number, storageWeight: number): void {
      tensors.linearize(state, time, storageWeight);
      sampled?.addJacobian(state, time, storageWeight, tensors.jacobian);
    },
    createSolver: (unknowns: Int32Array): LinearSolver => denseLu(tensors.jacobian, size, unknowns),
  };
}

/** Sets each lifting coefficient to its vector's inner product with how far the fixed values have moved. */
function liftingWriter({ fields, fixed }: Problem, space: TrialSpace): System["impose"] {
  if (!fixed?.dependsOnTime) return () => {};
  const firstUnknowns = fieldStarts(fields);
  const starts = coefficientStarts(space);
  const functionals = space.fields.flatMap(({ modes, lifting }, field) => {
    const weights = unitWeights(fields[field]);
    return columnsOf(lifting).map((vector, j) => ({
      coefficient: starts[field] + modes.columns + j,
      row: Float64Array.from(fixed.unknowns, (unknown) => {
        const i = unknown - firstUnknowns[field];
        return i >= 0 && i < vector.length ? weights[i] * vector[i] : 0;
      }),
    }));
  });
  const values = new Float64Array(fixed.unknowns.length);
  return (state, time) => {
    fixed.values(time, values);
    for (const { coefficient, row } of functionals) {
      let sum = 0;
      for (let i = 0; i < row.length; i++) sum += row[i] * (values[i] - space.offset[fixed.unknowns[i]]);
      state[coefficient] = sum;
    }
  };
}

function reducedOutputs({ outputs = [] }: Problem, space: TrialSpace): System["observe"] {
  const read = sortedUnion(outputs.map((output) => output.unknowns));
  const places = positionsOf(read, space.offset.length);
  const basis = new BasisRows(space, read);
  const evaluate = outputReader(
    outputs.map((output) => ({
      name: output.name,
      unknowns: output.unknowns.map((unknown) => places[unknown]),
      evaluate: output.evaluate.bind(output),
    })),
  );
  return (state, out) => evaluate(basis.expand(state), out);
}
