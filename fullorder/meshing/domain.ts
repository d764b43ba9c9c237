import { constrainedDelaunay } from "./constrained-delaunay.js";
import { MeshingFault } from "./faults.js";
import type { Drawing } from "./noding.js";
import { NONE, Triangulation, triangleOf } from "./triangulation.js";

/** A straight piece of the input, which the mesh's edges follow. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly owners: number[];
  /** One bit per owner whose inside begins or ends here. */
  borders: bigint;
}

export interface Domain {
  readonly triangulation: Triangulation;
  readonly segments: readonly Segment[];
  /** The vertices below this are those of the input. */
  readonly inputCount: number;
}

const OUTLINE_ONLY = 1n;

/** The constrained Delaunay triangulation of what lies inside the outline and outside every hole. */
export function triangulatedDomain(drawing: Drawing): Domain {
  const used = [...new Set(drawing.chains.flatMap(({ vertices }) => vertices))];
  const numbers = new Map(used.map((vertex, index) => [vertex, index]));
  const points = used.map((vertex) => drawing.points[vertex]);
  const keyOf = (a: number, b: number): number => Math.min(a, b) * used.length + Math.max(a, b);
  const segments: Segment[] = [];
  const segmentAt = new Map<number, number>();
  for (const { vertices, owner, isRing } of drawing.chains) {
    for (let index = 1; index < vertices.length; index++) {
      const [from, to] = [vertices[index - 1], vertices[index]].map((vertex) => numbers.get(vertex) ?? NONE);
      const segment = segmentAt.get(keyOf(from, to)) ?? segments.push({ from, to, owners: [], borders: 0n }) - 1;
      segmentAt.set(keyOf(from, to), segment);
      segments[segment].owners.push(owner);
      if (isRing) segments[segment].borders ^= 1n << BigInt(owner);
    }
  }

  const { origins, twins, segments: marks } = constrainedDelaunay(points, segments);
  const regions = new Map([[triangleOf(origins.indexOf(points.length)), 0n]]);
  for (const [triangle, region] of regions) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (twins[edge] === NONE || regions.has(triangleOf(twins[edge]))) continue;
      regions.set(triangleOf(twins[edge]), region ^ (marks[edge] === NONE ? 0n : segments[marks[edge]].borders));
    }
  }

  const inside = [...origins.keys()].filter((edge) => regions.get(triangleOf(edge)) === OUTLINE_ONLY);
  if (inside.length === 0) throw new MeshingFault({ kind: "empty" });
  const positions = new Map(inside.map((edge, position) => [edge, position]));
  const triangulation = new Triangulation(
    points,
    inside.map((edge) => origins[edge]),
    inside.map((edge) => positions.get(twins[edge]) ?? NONE),
    inside.map((edge) => marks[edge]),
  );
  return { triangulation, segments, inputCount: points.length };
}
