import { greatest, least } from "d3-array";
import {
  AXES,
  type Axis,
  boundingBox,
  cellCount,
  centre,
  type Mesh,
  type Point,
} from "../../../fullorder/mesh/mesh.js";
import { range } from "../../../numerics/index-lists.js";
import { type Plane, planeCut } from "./plane-cut.js";
import type { Slice } from "./slice.js";

export interface Cut {
  plane: Plane;
  slice: Slice;
}

/** A point is on a plane within this share of the mesh's extent across the plane. */
export const NEAR_PLANE = 0.02;

/** One cut across each axis, through as many of the targets as possible, or else through the middle of the mesh. */
export function chooseCuts(mesh: Mesh, targets: readonly Point[]): Record<Axis, Cut> {
  const box = boundingBox(mesh);
  const spans = AXES.map((axis) => box[axis][1] - box[axis][0]);
  const middle = AXES.map((axis, i) => box[axis][0] + spans[i] / 2);
  const distance = (a: readonly number[], b: readonly number[]): number =>
    Math.hypot(...spans.map((span, i) => (a[i] - b[i]) / span));
  const centralFirst = targets.toSorted((a, b) => distance(a, middle) - distance(b, middle));

  const [x, y, z] = AXES.map((normal, i): Cut => {
    const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= NEAR_PLANE * spans[i];
    // The top and the bottom are drawn anyway.
    const places = centralFirst
      .map((target) => target[i])
      .filter((at) => normal !== "z" || !box.z.some((end) => isNear(at, end)));
    const busiest = greatest(places, (at) => places.filter((other) => isNear(at, other)).length);
    const cutAt = (at: number): Cut => ({ plane: { normal, at }, slice: planeCut(mesh, { normal, at }) });
    for (const at of busiest === undefined ? [middle[i]] : [busiest, middle[i]]) {
      const cut = cutAt(at);
      if (cut.slice.triangles.length > 0) return cut;
    }
    const nearestCell = least(range(0, cellCount(mesh)), (cell) => distance(centre(mesh, cell), middle));
    return cutAt(centre(mesh, nearestCell ?? 0)[i]);
  });
  return { x, y, z };
}
