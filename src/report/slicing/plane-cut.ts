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

/** Cuts a 3D mesh. The plane may pass through nodes and along faces, inside the mesh or on its outside. */
export function planeCut(mesh: Mesh, { normal, at }: Plane): Slice {
  const tolerance = lengthTolerance(mesh);
  const heights = mesh[normal].map((value) => (Math.abs(value - at) <= tolerance ? 0 : value - at));
  const builder = new SliceBuilder(heights.length);
  const facesInPlane = new Set<string>();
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
    if (lowest < 0 && highest > 0) {
      for (const loop of crossingLoops(faces, heights, builder)) builder.addPolygon(loop, cell);
      continue;
    }
    const face = faces.find((each) => each.every((node) => heights[node] === 0));
    const key = face?.toSorted().join() ?? "";
    if (!face || facesInPlane.has(key)) continue;
    facesInPlane.add(key);
    builder.addPolygon(
      face.map((node) => builder.vertex(node)),
      cell,
    );
  }
  const [across, up] = AXES.filter((axis) => axis !== normal);
  return builder.build([across, up]);
}

/**
 * Round each face, the cut runs from an edge that rises through the plane to the next that falls through it. That
 * edge rises in the neighbouring face, so the pieces close into loops; a warped cell may have two.
 */
function crossingLoops(faces: number[][], heights: Float64Array, builder: SliceBuilder): number[][] {
  const pieces = new Map<number, { vertex: number; next: number }>();
  for (const face of faces) {
    const node = (i: number): number => face[i % face.length];
    for (const [i, below] of face.entries()) {
      const above = node(i + 1);
      if (heights[below] >= 0 || heights[above] < 0) continue;
      let last = i + 1;
      while (heights[node(last + 1)] >= 0) last++;
      const share = heights[below] / (heights[below] - heights[above]);
      pieces.set(edgeKey(below, above, heights.length), {
        vertex: heights[above] === 0 ? builder.vertex(above) : builder.vertex(below, above, share),
        next: edgeKey(node(last), node(last + 1), heights.length),
      });
    }
  }
  const loops: number[][] = [];
  for (const first of pieces.values()) {
    const loop = new Set<number>();
    for (let piece: typeof first | undefined = first; piece; ) {
      const key: number = piece.next;
      loop.add(piece.vertex);
      piece = pieces.get(key);
      pieces.delete(key);
    }
    loops.push([...loop]);
  }
  return loops;
}
