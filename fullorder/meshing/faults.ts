import type { Point2 } from "./plane.js";

export type MeshingProblem =
  | { readonly kind: "crossing"; readonly owners: readonly [number, number]; readonly at: Point2 }
  | { readonly kind: "tangle"; readonly at: Point2 }
  | { readonly kind: "empty" }
  | { readonly kind: "too-many-nodes"; readonly estimate: number };

/** Why a polygon cannot be meshed. An owner is 0 for the outline, and counts on through the holes and the lines. */
export class MeshingFault extends Error {
  constructor(readonly problem: MeshingProblem) {
    super(`cannot mesh the polygon: ${problem.kind}`);
  }
}
