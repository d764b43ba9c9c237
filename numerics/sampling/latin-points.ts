import { hashed, hashedShare } from "./hash.js";

const ROUNDS = 6;

/** A design's point, strictly inside the unit cube. */
export type PointAt = (index: number) => number[];

/** A Latin hypercube of `count` points that is never stored. */
export function latinPoints(count: number, dimension: number, seed: number): PointAt {
  return (index) =>
    Array.from({ length: dimension }, (_, axis) => {
      const key = hashed(seed, axis);
      return (shuffled(index, count, key) + hashedShare(key, index)) / count;
    });
}

/** A permutation of 0 … count − 1: a Feistel cipher on enough bits, applied until the result is in range. */
function shuffled(index: number, count: number, key: number): number {
  const half = Math.max(2, Math.ceil(Math.log2(count) / 2));
  const mask = 2 ** half - 1;
  let value = index;
  do {
    let [left, right] = [value >>> half, value & mask];
    for (let round = 1; round <= ROUNDS; round++) [left, right] = [right, left ^ (hashed(key + round, right) & mask)];
    value = left * 2 ** half + right;
  } while (value >= count);
  return value;
}
