import Delaunator from "delaunator";
import { MeshingFault } from "./faults.js";
import { boundsOf, type Point2, type Polyline, turn } from "./plane.js";
import { NONE, nextEdge, previousEdge, Triangulation } from "./triangulation.js";

type Pair = readonly [from: number, to: number];

/**
 * Segments must meet at their ends only. Four more points frame the rest, which keeps straight sides off the convex
 * hull, where they would make slivers.
 */
export function constrainedDelaunay(
  points: Polyline,
  segments: readonly { readonly from: number; readonly to: number }[],
): Triangulation {
  const tight = boundsOf(points);
  const [left, low, right, high] = boundsOf(points, tight[2] - tight[0] + (tight[3] - tight[1]));
  const framed = [...points, ...[left, right].flatMap((x) => [low, high].map((y): Point2 => [x, y]))];
  // Delaunator's y points down.
  const { triangles, halfedges } = new Delaunator(Float64Array.from(framed.flatMap(([x, y]) => [x, -y])));
  const mesh = new Triangulation(framed, [...triangles], [...halfedges], Array(triangles.length).fill(NONE));
  for (const [segment, { from, to }] of segments.entries()) {
    clearWay(mesh, from, to);
    const edge = edgeBetween(mesh, [from, to]);
    mesh.segments[edge] = segment;
    mesh.segments[mesh.twins[edge]] = segment;
  }
  mesh.restoreDelaunay();
  return mesh;
}

function edgeBetween(mesh: Triangulation, [from, to]: Pair): number {
  const edge = mesh.spokes(from).find((spoke) => mesh.origins[nextEdge(spoke)] === to);
  if (edge === undefined) throw new MeshingFault({ kind: "tangle", at: mesh.points[from] });
  return edge;
}

/** Sloan's method: of the edges that cross the way, one can always be flipped. */
function clearWay(mesh: Triangulation, from: number, to: number): void {
  const side = (point: Point2): number => Math.sign(turn(mesh.points[from], mesh.points[to], point));
  const first = mesh.spokes(from).find((spoke) => side(mesh.end(spoke)) < 0 && side(mesh.apex(spoke)) > 0);
  if (first === undefined) return;
  const crossing: Pair[] = [];
  for (let edge = nextEdge(first); ; ) {
    crossing.push([mesh.origins[edge], mesh.origins[nextEdge(edge)]]);
    const twin = mesh.twins[edge];
    if (side(mesh.apex(twin)) === 0) break;
    edge = side(mesh.apex(twin)) > 0 ? nextEdge(twin) : previousEdge(twin);
  }
  for (const pair of crossing) {
    const edge = edgeBetween(mesh, pair);
    const apexes: Pair = [mesh.origins[previousEdge(edge)], mesh.origins[previousEdge(mesh.twins[edge])]];
    const [near, far] = apexes.map((vertex) => mesh.points[vertex]);
    const isConvex = turn(near, mesh.start(edge), far) > 0 && turn(far, mesh.end(edge), near) > 0;
    if (isConvex) mesh.flip(edge);
    if (!isConvex || side(near) * side(far) < 0) crossing.push(isConvex ? apexes : pair);
  }
}
