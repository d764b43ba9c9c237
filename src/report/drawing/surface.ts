import { finiteRange, type Range, spanOf } from "../range.js";

export type Point = [x: number, y: number];

/** A triangulated plane region on which nodal values are drawn. */
export interface Surface {
  x: Float64Array;
  y: Float64Array;
  /** Three nodes each. */
  triangles: Int32Array;
  xRange: Range;
  yRange: Range;
  /** Node pairs of the edges that belong to one triangle only. */
  outline: number[];
}

/** Width over height. */
export function aspectOf({ xRange, yRange }: Surface): number {
  return spanOf(xRange) / spanOf(yRange);
}

/** The same number whichever way round the edge is named. */
export function edgeKey(a: number, b: number, nodeCount: number): number {
  return Math.min(a, b) * nodeCount + Math.max(a, b);
}

export function createSurface(x: Float64Array, y: Float64Array, triangles: Int32Array): Surface {
  const keys = new Float64Array(triangles.length);
  for (let i = 0; i < triangles.length; i++) {
    keys[i] = edgeKey(triangles[i], triangles[i % 3 === 2 ? i - 2 : i + 1], x.length);
  }
  keys.sort();
  const unshared = keys.filter((key, i) => key !== keys[i - 1] && key !== keys[i + 1]);
  const outline = [...unshared].flatMap((key) => [Math.floor(key / x.length), key % x.length]);
  return { x, y, triangles, xRange: finiteRange([x]) ?? [0, 1], yRange: finiteRange([y]) ?? [0, 1], outline };
}
