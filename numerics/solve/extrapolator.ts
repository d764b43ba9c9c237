import type { Tape } from "../tape.js";

const MAX_ORDER = 6;

/**
 * Predicts the next state from the last few, by Newton's divided differences. Terms are added for as long as they
 * shrink, so the order falls at a kink and rises where the solution is smooth.
 */
export class Extrapolator {
  /** Entry j is the divided difference of order j at the latest times, with its length. */
  private readonly differences: Float64Array[];
  private readonly lengths: Float64Array = new Float64Array(MAX_ORDER + 1);
  /** Latest first. */
  private readonly times: Float64Array = new Float64Array(MAX_ORDER + 1);
  private spare: Float64Array;
  private count = 0;

  constructor(size: number, highestOrder: number = MAX_ORDER) {
    this.differences = Array.from({ length: highestOrder + 1 }, () => new Float64Array(size));
    this.spare = new Float64Array(size);
  }

  replay(tape: Tape): void {
    this.count = tape.number(this.count);
    tape.arrays(this.times, this.lengths, ...this.differences.slice(0, this.count));
  }

  restart(time: number, state: Float64Array): void {
    this.count = 0;
    this.add(time, state);
  }

  add(time: number, state: Float64Array): void {
    const { differences, times } = this;
    this.count = Math.min(this.count + 1, differences.length);
    let old = differences[0];
    differences[0] = this.spare;
    differences[0].set(state);
    for (let order = 1; order < this.count; order++) {
      const lower = differences[order - 1];
      const reciprocal = 1 / (time - times[order - 1]);
      let squares = 0;
      for (let i = 0; i < old.length; i++) {
        const difference = (lower[i] - old[i]) * reciprocal;
        old[i] = difference;
        squares += difference * difference;
      }
      this.lengths[order] = Math.sqrt(squares);
      const replaced = differences[order];
      differences[order] = old;
      old = replaced;
    }
    this.spare = old;
    for (let order = MAX_ORDER; order > 0; order--) times[order] = times[order - 1];
    times[0] = time;
  }

  /** With `exactOrder`, that many terms are taken whether they shrink or not. */
  predict(time: number, out: Float64Array, exactOrder: number = 0): void {
    out.set(this.differences[0]);
    let product = 1;
    let previous = Number.POSITIVE_INFINITY;
    for (let order = 1; order < this.count; order++) {
      product *= time - this.times[order - 1];
      const size = product * this.lengths[order];
      if (exactOrder > 0 ? order > exactOrder : !(size < previous)) return;
      previous = size;
      const difference = this.differences[order];
      for (let i = 0; i < out.length; i++) out[i] += product * difference[i];
    }
  }
}
