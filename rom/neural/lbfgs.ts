import { dot, subtract } from "../../numerics/dense/vector.js";

const MEMORY = 30;
const SUFFICIENT_DECREASE = 1e-4;
const MOST_BACKTRACKS = 10;

/** Returns the value at `x`, and writes the gradient there. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

/** Limited-memory BFGS with backtracking (Nocedal 1980). It moves `x` downhill, and yields after each step. */
export function* descend(objective: Objective, x: Float64Array): Generator<number> {
  let pairs: Pair[] = [];
  let gradient = new Float64Array(x.length);
  let value = objective(x, gradient);
  for (;;) {
    const step = directionOf(gradient, pairs);
    const [trial, next] = [new Float64Array(x.length), new Float64Array(x.length)];
    let reached = Number.NaN;
    for (let tries = 0; tries < MOST_BACKTRACKS && Number.isNaN(reached); tries++) {
      for (let i = 0; i < x.length; i++) {
        if (tries > 0) step[i] /= 3;
        trial[i] = x[i] + step[i];
      }
      const found = objective(trial, next);
      if (found < value + SUFFICIENT_DECREASE * dot(gradient, step)) reached = found;
    }
    if (Number.isNaN(reached)) {
      if (pairs.length === 0) return;
      pairs = [];
      continue;
    }
    const change = next.slice();
    subtract(change, 1, gradient, change);
    const curvature = dot(step, change);
    if (curvature > 0) pairs = [...pairs.slice(1 - MEMORY), { step, change, curvature }];
    x.set(trial);
    [value, gradient] = [reached, next];
    yield value;
  }
}

/** −H·gradient, by the two-loop recursion. With no pairs it has length 1. */
function directionOf(gradient: Float64Array, pairs: readonly Pair[]): Float64Array {
  const direction = gradient.map((slope) => -slope);
  const shares = pairs.toReversed().map(({ step, change, curvature }) => {
    const share = dot(step, direction) / curvature;
    subtract(direction, share, change, direction);
    return share;
  });
  const last = pairs.at(-1);
  const scale = last ? last.curvature / dot(last.change, last.change) : 1 / (Math.sqrt(dot(gradient, gradient)) || 1);
  for (let i = 0; i < direction.length; i++) direction[i] *= scale;
  for (const [k, { step, change, curvature }] of pairs.entries())
    subtract(direction, dot(change, direction) / curvature - shares[pairs.length - 1 - k], step, direction);
  return direction;
}
