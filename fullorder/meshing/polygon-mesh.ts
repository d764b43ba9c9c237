import { evenLists, positionsOf, sortedUnion } from "../../numerics/index-lists.js";
import type { Group, Mesh } from "../mesh/mesh.js";
import { type Domain, triangulatedDomain } from "./domain.js";
import { MeshingFault } from "./faults.js";
import { advanceFront, surroundLoneVertices } from "./front.js";
import { nodesAlongLines, nodesInArea } from "./node-estimate.js";
import { type Chain, type Drawing, noded } from "./noding.js";
import { boundsOf, closed, distanceToBounds, type Point2, type Polyline } from "./plane.js";
import { removeBadTriangles } from "./quality.js";
import { divideSegments, smallFeatures } from "./segment-nodes.js";
import { simplified } from "./simplify.js";
import { type Refinement, sizeField } from "./size-field.js";
import { smooth } from "./smooth.js";
import { NONE, nextEdge } from "./triangulation.js";

export interface PolygonPlan {
  /** Rings of either orientation, read by the even-odd rule. So are those of each hole. */
  readonly outline: readonly Polyline[];
  readonly holes?: readonly (readonly Polyline[])[];
  /** Edges follow them as far as they lie inside. */
  readonly lines?: readonly (readonly Polyline[])[];
  /** Each one inside becomes a node. */
  readonly points?: Polyline;
  readonly size: number;
  readonly refinements?: readonly Refinement[];
  /** How far simplifying may move an outline or a line. */
  readonly tolerance?: number;
  readonly mostNodes?: number;
}

export interface PolygonMesh {
  /** A plan, without groups. */
  readonly mesh: Mesh;
  /** The edges on the outline, then on each hole, then on each line. */
  readonly traces: readonly Group[];
}

/** Throws a MeshingFault. */
export function polygonMesh(plan: PolygonPlan): PolygonMesh {
  const { refinements = [], holes = [], lines = [], mostNodes = Infinity } = plan;
  const [left, low, right, high] = boundsOf(plan.outline.flat());
  const span = Math.hypot(right - left, high - low);
  const size = Math.min(plan.size, span);
  const finest = refinements.reduce((least, refinement) => Math.min(least, refinement.size), size);
  const snap = Math.max(1e-5 * finest, 1e-13 * Math.max(-left, -low, right, high));

  const wanted = sizeField(size, refinements);
  const domain = triangulatedDomain(simplified(noded(drawingOf(plan), snap), wanted, snap, plan.tolerance));
  const { triangulation } = domain;
  const checkCount = (estimate: number = triangulation.points.length): void => {
    if (estimate > mostNodes) throw new MeshingFault({ kind: "too-many-nodes", estimate });
  };
  checkCount(nodesInArea(triangulation, wanted));
  for (const refinement of refinements) checkCount(nodesAlongLines(refinement, plan.outline, size));

  const sizeAt = sizeField(size, [...refinements, ...smallFeatures(domain, wanted)]);
  divideSegments(domain, sizeAt, checkCount);
  surroundLoneVertices(triangulation, domain.inputCount, sizeAt);
  const firstFree = triangulation.points.length;
  advanceFront(triangulation, sizeAt, checkCount);
  smooth(triangulation, firstFree, 3);
  removeBadTriangles(domain, sizeAt, checkCount);
  smooth(triangulation, firstFree, 2);
  return finished(domain, 1 + holes.length + lines.length);
}

function drawingOf({ outline, holes = [], lines = [], points: lonePoints = [] }: PolygonPlan): Drawing {
  const points: Point2[] = [];
  const chain = (line: Polyline, owner: number, isRing: boolean): Chain => ({
    vertices: line.map((point) => points.push(point) - 1),
    owner,
    isRing,
  });
  const bounds = boundsOf(outline.flat());
  const nearby = lonePoints.filter((point) => distanceToBounds(point, bounds) === 0);
  const chains = [
    ...[outline, ...holes].flatMap((rings, owner) => rings.map((ring) => chain(closed(ring), owner, true))),
    ...nearby.map((point) => chain([point], NONE, false)),
    ...lines.flatMap((parts, index) => parts.map((line) => chain(line, 1 + holes.length + index, false))),
  ];
  return { points, chains };
}

function finished({ triangulation, segments }: Domain, ownerCount: number): PolygonMesh {
  const { points, origins, twins } = triangulation;
  const used = sortedUnion([origins]);
  const numbers = positionsOf(used, points.length);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(used, (vertex) => points[vertex][axis]));
  const ends = Array.from({ length: ownerCount }, (): number[] => []);
  for (const [edge, segment] of triangulation.segments.entries()) {
    if (segment === NONE || twins[edge] > edge) continue;
    for (const owner of new Set(segments[segment].owners))
      ends[owner].push(numbers[origins[edge]], numbers[origins[nextEdge(edge)]]);
  }
  const corners = Int32Array.from(origins).map((vertex) => numbers[vertex]);
  return {
    mesh: { geometry: "plan", x, y, z: new Float64Array(used.length), cells: evenLists(corners, 3), groups: new Map() },
    traces: ends.map((nodes) => ({
      cells: new Int32Array(),
      faces: evenLists(Int32Array.from(nodes), 2),
      nodes: sortedUnion([nodes]),
    })),
  };
}
