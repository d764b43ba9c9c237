import { AXES, type Axis, cellCount, lengthTolerance, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { shapeOf } from "../../../fullorder/mesh/shapes.js";
import { listAt } from "../../../numerics/index-lists.js";
import { edgeKey } from "../edges.js";
import { type Slice, SliceBuilder } from "./slice.js";

/** The points at which one coordinate has a given value. */
export interface Plane {
  readonly normal: Axis;
  readonly at: number;
}

/** An edge from a node below the plane to one that is not. */
type Crossing = readonly [below: number, above: number];

/**
 * Cuts a 3D mesh. The plane may pass through nodes and along faces. A node on it counts as above, so a face in it
 * comes from the cell beneath; those with no cell beneath are added last.
 */
export function planeCut(mesh: Mesh, { normal, at }: Plane): Slice {
  const tolerance = lengthTolerance(mesh);
  const heights = mesh[normal].map((value) => (Math.abs(value - at) <= tolerance ? 0 : value - at));
  const builder = new SliceBuilder(heights.length);
  const unsharedFaces = new Map<string, { face: number[]; cell: number; isAbove: boolean }>();
  const { starts, indices } = mesh.cells;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    let [lowest, highest] = [Infinity, -Infinity];
    for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
      lowest = Math.min(lowest, heights[indices[entry]]);
      highest = Math.max(highest, heights[indices[entry]]);
    }
    if (lowest > 0 || highest < 0) continue;
    const nodes = listAt(mesh.cells, cell);
    const faces = shapeOf(mesh, cell).faces.map((corners) => corners.map((corner) => nodes[corner]));
    for (const loop of crossingLoops(faces, heights)) builder.addPolygon(loopVertices(loop, heights, builder), cell);
    const face = faces.find((each) => each.every((node) => heights[node] === 0));
    if (!face) continue;
    const key = face.toSorted().join();
    if (!unsharedFaces.delete(key)) unsharedFaces.set(key, { face, cell, isAbove: lowest === 0 });
  }
  for (const { face, cell, isAbove } of unsharedFaces.values()) {
    if (!isAbove) continue;
    const vertices = face.map((node) => builder.vertex(node));
    builder.addPolygon(vertices, cell);
  }
  const [across, up] = AXES.filter((axis) => axis !== normal);
  return builder.build([across, up]);
}

/**
 * Round each face, the cut runs from an edge that rises through the plane to the next that falls through it. That
 * edge rises in the neighbouring face, so the pieces close into loops; a warped cell may have two.
 */
function crossingLoops(faces: number[][], heights: Float64Array): Crossing[][] {
  const pieces = new Map<number, { crossing: Crossing; next: number }>();
  for (const face of faces) {
    const node = (i: number): number => face[i % face.length];
    for (const [i, below] of face.entries()) {
      const above = node(i + 1);
      if (heights[below] >= 0 || heights[above] < 0) continue;
      let last = i + 1;
      while (heights[node(last + 1)] >= 0) last++;
      const next = edgeKey(node(last), node(last + 1), heights.length);
      pieces.set(edgeKey(below, above, heights.length), { crossing: [below, above], next });
    }
  }
  const loops: Crossing[][] = [];
  for (let key of pieces.keys()) {
    const loop: Crossing[] = [];
    for (let piece = pieces.get(key); piece; piece = pieces.get(key)) {
      pieces.delete(key);
      loop.push(piece.crossing);
      key = piece.next;
    }
    loops.push(loop);
  }
  return loops;
}

/** Crossings that end at one node on the plane are one vertex. A cell that only touches the plane has none. */
function loopVertices(loop: Crossing[], heights: Float64Array, builder: SliceBuilder): number[] {
  const distinct = loop.filter(([, above], i) => heights[above] > 0 || above !== loop.at(i - 1)?.[1]);
  if (distinct.length < 3) return [];
  return distinct.map(([below, above]) =>
    heights[above] === 0
      ? builder.vertex(above)
      : builder.vertex(below, above, heights[below] / (heights[below] - heights[above])),
  );
}
