import type { Problem } from "../../numerics/problem.js";
import type { System } from "../../numerics/system.js";

// A forcing is new when it lies this share of its span in the run beyond all its values that have been checked.
const NOVELTY = 0.25;

/** For each quantity, the least and the largest value. */
export interface Bounds {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

export function widened(bounds: Bounds | undefined, lows: readonly number[], highs: readonly number[] = lows): Bounds {
  return {
    low: lows.map((value, i) => Math.min(value, bounds?.low[i] ?? value)),
    high: highs.map((value, i) => Math.max(value, bounds?.high[i] ?? value)),
  };
}

/** Foresees, without the mesh, when rates or fixed values do something new. A short pulse would slip between checks. */
export class ForcingWatch {
  private readonly factors: ((time: number) => number)[];
  private readonly margins: number[];
  private readonly lifted: number[];
  private readonly state: Float64Array;

  /** `reduced` may be any surrogate of the run, since all have the same lifting. */
  constructor(
    { terms }: Problem,
    private readonly reduced: System,
    private readonly times: Float64Array,
  ) {
    this.factors = [...new Set(terms.flatMap(({ factor }) => (typeof factor === "function" ? factor : [])))];
    this.state = reduced.initial.slice();
    this.lifted = [...this.state.keys()].filter((place) => !reduced.free.includes(place));
    let whole = widened(undefined, this.at(0));
    for (const time of times) whole = widened(whole, this.at(time));
    // A span of mere round-off is no change.
    this.margins = whole.high.map((high, i) => NOVELTY * (high - whole.low[i]) + 1e-9 * Math.abs(high));
  }

  at(time: number): number[] {
    this.reduced.impose(this.state, time);
    return [...this.factors.map((factor) => factor(time)), ...this.lifted.map((place) => this.state[place])];
  }

  /** Where steps from `from` up to `to` should stop: before a new forcing, and then after its first step. */
  stop({ low, high }: Bounds, from: number, to: number): number {
    const isNew = (value: number, i: number): boolean => Math.max(low[i] - value, value - high[i]) > this.margins[i];
    for (let step = from; step < to && low.length > 0; step++)
      if (this.at(this.times[step]).some(isNew)) return Math.max(step, from + 1);
    return to;
  }
}
