import { columnsOf, type Matrix, zeros } from "../numerics/dense/matrix.js";
import { fieldStarts, type Problem, unitWeights } from "../numerics/problem.js";
import { fixedValueWriter } from "../numerics/terms/fixed-values.js";
import { FieldPods } from "./field-pods.js";

// Fixed values that need more vectors than this, as a shoreline that moves does, are met only as well as these allow.
const MOST_LIFTING = 24;
// Under several scenarios, each is sampled at about this many times.
const SCENARIO_TIMES = 100;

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

/** Makes a problem that of one scenario. */
export type Selector = () => void;

/** Where each field's coefficients (modes, then lifting) begin in the reduced state, and lastly its length. */
export function coefficientStarts({ fields }: TrialSpace): number[] {
  const starts = [0];
  for (const [index, { modes, lifting }] of fields.entries())
    starts.push(starts[index] + modes.columns + lifting.columns);
  return starts;
}

/** The coefficients of a state's orthogonal projection. */
export function coefficientsOf({ fields }: Problem, space: TrialSpace, state: Float64Array): Float64Array {
  const starts = fieldStarts(fields);
  const coefficients = space.fields.flatMap(({ modes, lifting }, field) => {
    const weighted = unitWeights(fields[field]);
    for (let i = 0; i < weighted.length; i++) weighted[i] *= state[starts[field] + i] - space.offset[starts[field] + i];
    return [...columnsOf(modes), ...columnsOf(lifting)].map((vector) => {
      let sum = 0;
      for (let i = 0; i < weighted.length; i++) sum += weighted[i] * vector[i];
      return sum;
    });
  });
  return Float64Array.from(coefficients);
}

/** Per field, vectors that span how the fixed values move over `times`, and from one of the `scenarios` to another. */
export function liftFixedValues(
  problem: Problem,
  offset: Float64Array,
  times: ArrayLike<number>,
  scenarios: readonly Selector[] = [],
): Matrix[] {
  const { fixed, fields } = problem;
  if (!fixed || !(fixed.dependsOnTime || scenarios.length > 0))
    return fields.map(({ weights }) => zeros(weights.length, 0));
  const pods = new FieldPods(problem, offset, fixed.unknowns);
  const state = offset.slice();
  for (const [index, select] of (scenarios.length > 0 ? scenarios : [() => {}]).entries()) {
    select();
    const impose = fixedValueWriter(problem);
    const stride = index === 0 ? 1 : Math.ceil(times.length / SCENARIO_TIMES);
    const later = fixed.dependsOnTime ? Array.from(times).filter((_, step) => (step + index) % stride === 0) : [];
    for (const time of [0, ...later]) {
      impose(state, time);
      pods.add(state);
    }
  }
  return pods.decompositions().map(({ singularValues, modes }) => modes(Math.min(singularValues.length, MOST_LIFTING)));
}
