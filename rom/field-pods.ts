import { columnsOf, type Matrix, zeros } from "../numerics/dense/matrix.js";
import { fieldStarts, type Problem, unitWeights } from "../numerics/problem.js";
import type { Decomposition } from "./pod.js";
import { StreamingPod } from "./streaming-pod.js";

// Variations below this share of a field's scale are round-off, not modes.
const NOISE = 1e-14;

/** One POD per field, of how some unknowns move away from `offset`. Its modes are zero at all other unknowns. */
export class FieldPods {
  private readonly parts: { own: Int32Array; change: Float64Array; pod: StreamingPod }[];

  /** `tolerance` is the share of each field's scale that may be lost on the way. */
  constructor(
    private readonly problem: Problem,
    private readonly offset: Float64Array,
    unknowns: Int32Array,
    tolerance: number = 0,
  ) {
    const starts = fieldStarts(problem.fields);
    this.parts = problem.fields.map((field, index) => {
      const own = unknowns.filter((unknown) => unknown >= starts[index] && unknown < starts[index + 1]);
      const everyWeight = unitWeights(field);
      const weights = Float64Array.from(own, (unknown) => everyWeight[unknown - starts[index]]);
      return { own, change: new Float64Array(own.length), pod: new StreamingPod(weights, tolerance * field.scale) };
    });
  }

  add(state: Float64Array): void {
    const { offset } = this;
    for (const { own, change, pod } of this.parts) {
      for (let i = 0; i < own.length; i++) change[i] = state[own[i]] - offset[own[i]];
      if (own.length > 0) pod.add(change);
    }
  }

  decompositions(): Decomposition[] {
    const { fields } = this.problem;
    const starts = fieldStarts(fields);
    return this.parts.map(({ own, pod }, index) => {
      const { singularValues, modes } = pod.decomposition();
      // Heads far above their datum are rounded more coarsely than their scale suggests.
      const level = own.reduce((highest, unknown) => Math.max(highest, Math.abs(this.offset[unknown])), 0);
      const noise = Math.max(NOISE * fields[index].scale, Number.EPSILON * level) * Math.sqrt(pod.count);
      return {
        singularValues: singularValues.filter((value) => value > noise),
        modes(kept: number): Matrix {
          const padded = zeros(fields[index].weights.length, kept);
          for (const [j, mode] of columnsOf(modes(kept)).entries()) {
            for (let i = 0; i < own.length; i++) padded.values[own[i] - starts[index] + j * padded.rows] = mode[i];
          }
          return padded;
        },
      };
    });
  }
}
