import type { Point } from "../mesh/mesh.js";

/** A field that is linear in some coefficients, at a list of points: `width` weights for each point in turn. */
export interface FieldWeights {
  readonly width: number;
  readonly weights: Float64Array;
  /** The coefficient that each weight multiplies. Without it, every point weighs all of them in order. */
  readonly members?: Int32Array;
}

export function weightedSum(
  { width, weights, members }: FieldWeights,
  point: number,
  coefficients: Float64Array,
): number {
  let sum = 0;
  for (let k = 0, entry = point * width; k < width; k++, entry++)
    sum += weights[entry] * coefficients[members ? members[entry] : k];
  return sum;
}

export type Weigher = (points: readonly Point[]) => FieldWeights;
