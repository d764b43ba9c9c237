import { type DenseSolver, denseLu } from "../numerics/dense/lu.js";
import { positionsOf, range, sortedUnion } from "../numerics/index-lists.js";
import { fieldStarts, isLinear, isSmooth, type Problem } from "../numerics/problem.js";
import type { System } from "../numerics/system.js";
import { outputReader } from "../numerics/terms/outputs.js";
import { BasisRows } from "./basis-rows.js";
import { type Interpolation, interpolationOf } from "./interpolation.js";
import { type CellSample, sampledTerm } from "./local-terms.js";
import type { ReducedOperator } from "./projection.js";
import { SampledTerms } from "./sampled-terms.js";
import { type DenseSystem, withSecants } from "./secants.js";
import { substituted } from "./substitution.js";
import { TensorTerms } from "./tensor-terms.js";
import { coefficientStarts, type TrialSpace } from "./trial-space.js";

/** All that training produces: plain arrays, which a file can hold. */
export interface Reduction {
  readonly kind: "galerkin";
  readonly space: TrialSpace;
  readonly operators: readonly ReducedOperator[];
  /** A general term that has none is evaluated on all its cells. */
  readonly samples: readonly CellSample[];
  /** The first coefficients, from how far the initial values at some unknowns lie from the problem's own. */
  readonly start?: Interpolation;
}

/** The Galerkin system in the coefficients of the trial space, where 0 is the offset. */
export function reducedSystem(problem: Problem, { space, operators, samples, start }: Reduction): System {
  const starts = coefficientStarts(space);
  const size = starts[space.fields.length];
  const tensors = new TensorTerms(substituted(problem, space, operators), problem.terms, starts);
  const general = problem.terms
    .filter((term) => term.degree === "general")
    .map((term) => samples.filter((sample) => sample.term === term.name).reduce(sampledTerm, term));
  const sampled = general.length > 0 ? new SampledTerms(general, space) : undefined;
  // Sampled cells make an iteration dearer, so a factorisation is worth fewer of them.
  const factorCost = sampled && 4 + size / 20;
  const lift = liftingWriter(problem, space);
  const initial = new Float64Array(size);
  const system: DenseSystem = {
    // The basis is orthonormal, so the plain length of a coefficient vector is the field's root mean square.
    fields: problem.fields.map(({ name, scale }, field) => ({
      name,
      scale,
      weights: new Float64Array(starts[field + 1] - starts[field]).fill(1),
    })),
    initial,
    free: sortedUnion(space.fields.map(({ modes }, field) => range(starts[field], starts[field] + modes.columns))),
    algebraic: new Int32Array(),
    outputCount: problem.outputs?.length ?? 0,
    isLinear: isLinear(problem),
    isSmooth: isSmooth(problem),
    impose: problem.fixed?.dependsOnTime ? lift : () => {},
    observe: reducedOutputs(problem, space),
    reset(): void {
      tensors.gather();
      initial.fill(0);
      for (const [k, row] of start?.rows.entries() ?? []) {
        const change = (problem.initialAt?.(row) ?? problem.initial[row]) - problem.initial[row];
        for (const [i, effect] of start?.effects[k].entries() ?? []) initial[i] += change * effect;
      }
      lift(initial, 0);
    },
    evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void {
      tensors.evaluate(state, time, storageWeight, fluxWeight);
      out.set(tensors.residual);
      sampled?.addResidual(state, time, storageWeight, fluxWeight, out);
    },
    linearize(state: Float64Array, time: number, storageWeight: number): void {
      tensors.linearize(state, time, storageWeight);
      sampled?.addJacobian(state, time, storageWeight, tensors.jacobian);
    },
    createSolver: (unknowns: Int32Array): DenseSolver => denseLu(tensors.jacobian, size, unknowns, factorCost),
  };
  return sampled ? withSecants(system) : system;
}

/** Sets the lifting's coefficients from as many of the fixed values as it has vectors. */
export function liftingWriter({ fields, fixed }: Problem, space: TrialSpace): System["impose"] {
  if (!fixed) return () => {};
  const firstUnknowns = fieldStarts(fields);
  const starts = coefficientStarts(space);
  const places = positionsOf(fixed.unknowns, space.offset.length);
  const parts = space.fields.map(({ modes, lifting }, field) => {
    const { rows, effects } = interpolationOf(lifting);
    return { first: starts[field] + modes.columns, unknowns: rows.map((row) => firstUnknowns[field] + row), effects };
  });
  return (state, time) => {
    for (const { first, unknowns, effects } of parts) {
      state.fill(0, first, first + unknowns.length);
      for (let k = 0; k < unknowns.length; k++) {
        const change = fixed.value(places[unknowns[k]], time) - space.offset[unknowns[k]];
        for (let j = 0; j < unknowns.length; j++) state[first + j] += change * effects[k][j];
      }
    }
  };
}

export function reducedOutputs({ outputs = [] }: Problem, space: TrialSpace): System["observe"] {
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
