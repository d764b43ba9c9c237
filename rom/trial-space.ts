import { columnsOf, type Matrix, zeros } from "../numerics/dense/matrix.js";
import { fieldStarts, type Problem, unitWeights } from "../numerics/problem.js";
import { fixedValueWriter, freeUnknowns } from "../numerics/terms/fixed-values.js";
import { type Decomposition, decompose } from "./pod.js";

// Variations below this share of a field's scale are round-off, not modes.
const NOISE = 1e-14;
// Fixed values are decomposed this many times at once, which bounds the memory of a long run.
const LIFTING_BATCH = 1000;

/**
 * u = offset + Σ coefficient·vector. Modes vanish at fixed unknowns, and lifting vectors everywhere else. The
 * coefficients of the lifting are known at each time, so a surrogate meets fixed values exactly.
 */
export interface TrialSpace {
  /** The full model's initial state. */
  readonly offset: Float64Array;
  readonly fields: readonly FieldSpace[];
}

export interface FieldSpace {
  readonly modes: Matrix;
  readonly lifting: Matrix;
}

/** Where each field's coefficients (modes, then lifting) begin in the reduced state, and lastly its length. */
export function coefficientStarts({ fields }: TrialSpace): number[] {
  const starts = [0];
  for (const [index, { modes, lifting }] of fields.entries())
    starts.push(starts[index] + modes.columns + lifting.columns);
  return starts;
}

/** One POD per field, of how the free unknowns moved away from `offset`. */
export function decomposeFields(
  problem: Problem,
  offset: Float64Array,
  snapshots: readonly Float64Array[],
): Decomposition[] {
  return decomposeRows(problem, offset, freeUnknowns(problem), snapshots.length, (index) => snapshots[index]);
}

/** Per field, vectors that span how the fixed values move over `times`. */
export function liftFixedValues(problem: Problem, offset: Float64Array, times: ArrayLike<number>): Matrix[] {
  if (!problem.fixed?.dependsOnTime) return problem.fields.map(({ weights }) => zeros(weights.length, 0));
  const impose = fixedValueWriter(problem);
  const state = offset.slice();
  let summary: Float64Array[] = [];
  for (let done = 0; ; ) {
    const batch = Math.min(times.length - done, LIFTING_BATCH);
    const stateAt = (index: number): Float64Array => {
      if (index >= batch) return summary[index - batch];
      impose(state, times[done + index]);
      return state;
    };
    const decompositions = decomposeRows(problem, offset, problem.fixed.unknowns, batch + summary.length, stateAt);
    done += batch;
    if (done === times.length) return decompositions.map(({ singularValues, modes }) => modes(singularValues.length));
    summary = equivalentStates(problem, offset, decompositions);
  }
}

/** The few states offset + σ·mode, which have the same POD as all the states that were decomposed. */
function equivalentStates({ fields }: Problem, offset: Float64Array, decompositions: Decomposition[]): Float64Array[] {
  const starts = fieldStarts(fields);
  const states: Float64Array[] = [];
  for (const [field, { singularValues, modes }] of decompositions.entries()) {
    for (const [j, mode] of columnsOf(modes(singularValues.length)).entries()) {
      states[j] ??= offset.slice();
      for (let i = 0; i < mode.length; i++) states[j][starts[field] + i] += singularValues[j] * mode[i];
    }
  }
  return states;
}

function decomposeRows(
  { fields }: Problem,
  offset: Float64Array,
  unknowns: Int32Array,
  count: number,
  stateAt: (index: number) => Float64Array,
): Decomposition[] {
  const starts = fieldStarts(fields);
  return fields.map((field, index) => {
    const first = starts[index];
    const own = unknowns.filter((unknown) => unknown >= first && unknown < starts[index + 1]);
    const everyWeight = unitWeights(field);
    const weights = Float64Array.from(own, (unknown) => everyWeight[unknown - first]);
    const decomposition = decompose(count, weights, (snapshot, out) => {
      const state = stateAt(snapshot);
      for (let i = 0; i < own.length; i++) out[i] = state[own[i]] - offset[own[i]];
    });
    // Heads far above their datum are rounded more coarsely than their scale suggests.
    const level = own.reduce((highest, unknown) => Math.max(highest, Math.abs(offset[unknown])), 0);
    const noise = Math.max(NOISE * field.scale, Number.EPSILON * level) * Math.sqrt(count);
    return {
      singularValues: decomposition.singularValues.filter((value) => value > noise),
      modes(kept: number): Matrix {
        const padded = zeros(field.weights.length, kept);
        for (const [j, mode] of columnsOf(decomposition.modes(kept)).entries()) {
          for (let i = 0; i < own.length; i++) padded.values[own[i] - first + j * padded.rows] = mode[i];
        }
        return padded;
      },
    };
  });
}
