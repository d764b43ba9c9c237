import { outlineEdges } from "../edges.js";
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

export function createSurface(x: Float64Array, y: Float64Array, triangles: Int32Array): Surface {
  const outline = outlineEdges(triangles, x.length);
  return { x, y, triangles, xRange: finiteRange([x]) ?? [0, 1], yRange: finiteRange([y]) ?? [0, 1], outline };
}
