import { fieldStarts } from "../problem.js";
import type { System } from "../system.js";

/** The weighted root mean square of a correction over the field's scale, in the field where that is largest. */
export class CorrectionNorm {
  private readonly starts: Int32Array;
  private readonly weights: Float64Array;
  private readonly scales: Float64Array;

  constructor(private readonly system: System) {
    this.starts = Int32Array.from(fieldStarts(system.fields));
    this.weights = new Float64Array(system.initial.length);
    for (const [index, { weights }] of system.fields.entries()) this.weights.set(weights, this.starts[index]);
    this.scales = Float64Array.from(system.fields, (field) => field.scale);
  }

  /** A field that has moved farther from its initial state than its scale takes that distance as its scale. */
  rescale(state: Float64Array): void {
    const { weights, starts, scales } = this;
    const { initial, fields } = this.system;
    for (let field = 0; field < scales.length; field++) {
      let squares = 0;
      for (let i = starts[field], end = starts[field + 1]; i < end; i++) {
        const change = state[i] - initial[i];
        squares += weights[i] * change * change;
      }
      scales[field] = Math.max(fields[field].scale, Math.sqrt(squares));
    }
  }

  of(correction: Float64Array): number {
    let largest = 0;
    for (let field = 0; field < this.scales.length; field++) {
      largest = Math.max(largest, this.length(field, correction) / this.scales[field]);
    }
    return largest;
  }

  /** The inner product in which every field counts by its own scale. */
  product(first: Float64Array, second: Float64Array): number {
    let sum = 0;
    for (let field = 0; field < this.scales.length; field++) {
      sum += this.fieldProduct(field, first, second) / this.scales[field] ** 2;
    }
    return sum;
  }

  /** The unknown with the largest scaled entry, or the first whose entry is not a number. */
  worstUnknown(correction: Float64Array): number {
    let worst = 0;
    let largest = -1;
    for (let field = 0; field < this.scales.length; field++) {
      for (let i = this.starts[field]; i < this.starts[field + 1]; i++) {
        const size = Math.abs(correction[i]) / this.scales[field];
        if (Number.isNaN(size)) return i;
        if (size > largest) [worst, largest] = [i, size];
      }
    }
    return worst;
  }

  private length(field: number, vector: Float64Array): number {
    return Math.sqrt(this.fieldProduct(field, vector, vector));
  }

  private fieldProduct(field: number, first: Float64Array, second: Float64Array): number {
    const { weights } = this;
    let sum = 0;
    for (let i = this.starts[field], end = this.starts[field + 1]; i < end; i++)
      sum += weights[i] * first[i] * second[i];
    return sum;
  }
}
