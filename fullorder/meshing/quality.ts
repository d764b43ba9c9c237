// Ruppert's refinement, with Üngör's off-centres, and concentric shells at sharp corners.
import type { Domain } from "./domain.js";
import { abovePair, between, centreHeight, distance, dotAt, smallestSine } from "./plane.js";
import type { SizeField } from "./size-field.js";
import { NONE, nextEdge, triangleOf } from "./triangulation.js";

const SMALLEST_ANGLE = (28 * Math.PI) / 180;
/** No edge below this share of the local size is refined, which bounds the work in a sliver of the input. */
const FINEST = 0.02;

/** Splits triangles with a small angle, and segments that face an obtuse one. */
export function removeBadTriangles(domain: Domain, sizeAt: SizeField, check: () => void): void {
  const { triangulation: mesh } = domain;
  const queue = Array.from({ length: mesh.triangleCount }, (_, triangle) => triangle);
  for (const triangle of queue) {
    const vertex = improve(domain, triangle, sizeAt);
    if (vertex === NONE) continue;
    check();
    queue.push(...mesh.spokes(vertex).map(triangleOf), triangle);
  }
}

/** Returns the vertex that it adds, if any. */
function improve(domain: Domain, triangle: number, sizeAt: SizeField): number {
  const { triangulation: mesh } = domain;
  const first = 3 * triangle;
  for (let edge = first; edge < first + 3; edge++) {
    if (mesh.segments[edge] === NONE) continue;
    const [a, b] = [mesh.start(edge), mesh.end(edge)];
    if (dotAt(mesh.apex(edge), a, b) < -1e-6 * dotAt(a, b, b)) return splitSegment(domain, edge, sizeAt);
  }
  if (smallestSine(mesh.start(first), mesh.end(first), mesh.apex(first)) >= Math.sin(SMALLEST_ANGLE)) return NONE;

  const lengths = [0, 1, 2].map((side) => distance(mesh.start(first + side), mesh.end(first + side)));
  const length = Math.min(...lengths);
  const shortest = first + lengths.indexOf(length);
  const [a, b] = [mesh.start(shortest), mesh.end(shortest)];
  if (length < FINEST * sizeAt(a) || spansSharpCorner(domain, shortest)) return NONE;
  const offCentre = length / (2 * Math.tan(0.6 * SMALLEST_ANGLE));
  const point = abovePair(a, b, Math.min(offCentre, centreHeight(a, b, mesh.apex(shortest))));
  const probe = mesh.probe(triangle, point);
  return "obstacle" in probe ? splitSegment(domain, probe.obstacle, sizeAt) : mesh.insert(probe.triangle, point);
}

/** Next to a corner the cut is a power of two away from it, so that its two sides stop splitting each other. */
function splitSegment({ triangulation: mesh, inputCount }: Domain, edge: number, sizeAt: SizeField): number {
  const [from, to] = [mesh.origins[edge], mesh.origins[nextEdge(edge)]].sort((a, b) => a - b);
  const [a, b] = [mesh.points[from], mesh.points[to]];
  const length = distance(a, b);
  if (length < FINEST * sizeAt(a)) return NONE;
  const isAtCorner = from < inputCount && to >= inputCount;
  return mesh.split(edge, between(a, b, isAtCorner ? 2 ** Math.round(Math.log2(length / 2)) / length : 0.5));
}

/** Whether an edge joins two segments equally far from where they meet at under 60°. No point can mend that. */
function spansSharpCorner({ triangulation: mesh, segments }: Domain, edge: number): boolean {
  const apexEdge = nextEdge(nextEdge(edge));
  if (mesh.segments[nextEdge(edge)] !== NONE && mesh.segments[apexEdge] !== NONE) return true;
  const [first, second] = [edge, nextEdge(edge)].map((end) =>
    mesh
      .spokes(mesh.origins[end])
      .flatMap((spoke) => segments[mesh.segments[spoke]] ?? [])
      .flatMap(({ from, to }) => [from, to]),
  );
  const [a, b] = [mesh.start(edge), mesh.end(edge)];
  return first.some((corner) => {
    const [toA, toB] = [distance(mesh.points[corner], a), distance(mesh.points[corner], b)];
    return second.includes(corner) && Math.abs(toA - toB) < 0.01 * toA && distance(a, b) < toA;
  });
}
