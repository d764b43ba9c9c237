// Frontal Delaunay filling, after Rebay: each new point makes a triangle of the wanted size on a finished edge.
import FlatQueue from "flatqueue";
import { abovePair, centreHeight, distance, type Point2, turn } from "./plane.js";
import type { SizeField } from "./size-field.js";
import { NONE, type Triangulation, triangleOf } from "./triangulation.js";

/** As shares of the size. An equilateral triangle has a circumradius of 0.577. */
const LARGEST_RADIUS = 0.69;
const LEAST_CLEARANCE = 0.55;
/** Where fronts meet, edges come out longer than aimed for. This keeps most of them within the size. */
const AIM = 0.97;

/** Puts a regular hexagon of nodes round each vertex that is on no segment, so that flow to a well is radial. */
export function surroundLoneVertices(mesh: Triangulation, inputCount: number, sizeAt: SizeField): void {
  for (let vertex = 0; vertex < inputCount; vertex++) {
    const spokes = mesh.spokes(vertex);
    if (spokes.length === 0 || spokes.some((edge) => mesh.segments[edge] !== NONE)) continue;
    const [x, y] = mesh.points[vertex];
    const radius = AIM * sizeAt([x, y]);
    for (let sixth = 0; sixth < 6; sixth++) {
      const angle = (sixth * Math.PI) / 3;
      const point: Point2 = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      insertIfClear(mesh, triangleOf(mesh.spokes(vertex)[0]), point, 0.8 * radius);
    }
  }
}

/** The front moves from the finest places outwards, and otherwise row by row. */
export function advanceFront(mesh: Triangulation, sizeAt: SizeField, check: () => void): void {
  const sizes: number[] = [];
  const isDone: boolean[] = [];
  const queue = new FlatQueue<number>();
  const priorities: number[] = [];
  let turns = 0;

  const measure = (triangle: number): void => {
    const [a, b, c] = [mesh.start(3 * triangle), mesh.end(3 * triangle), mesh.apex(3 * triangle)];
    const radius = (distance(a, b) * distance(b, c) * distance(c, a)) / (2 * turn(a, b, c));
    const [first, second, third] = [0, 1, 2].map((corner) => sizes[mesh.origins[3 * triangle + corner]]);
    isDone[triangle] = radius < (LARGEST_RADIUS * (first + second + third)) / 3;
    priorities[triangle] = NONE;
  };
  const frontEdge = (triangle: number): number => {
    let [shortest, least] = [NONE, Infinity];
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (mesh.segments[edge] === NONE && !isDone[triangleOf(mesh.twins[edge])]) continue;
      const length = distance(mesh.start(edge), mesh.end(edge));
      if (length < least) [shortest, least] = [edge, length];
    }
    return shortest;
  };
  const enqueue = (triangle: number): void => {
    const edge = triangle < 0 || isDone[triangle] || priorities[triangle] !== NONE ? NONE : frontEdge(triangle);
    if (edge === NONE) return;
    priorities[triangle] = sizes[mesh.origins[edge]] * (1 + 1e-12 * turns++);
    queue.push(triangle, priorities[triangle]);
  };
  const enqueueNeighbours = (triangle: number): void => {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) enqueue(triangleOf(mesh.twins[edge]));
  };

  for (const point of mesh.points) sizes.push(sizeAt(point));
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) measure(triangle);
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) enqueue(triangle);
  while (queue.length > 0) {
    const priority = queue.peekValue();
    const triangle = queue.pop() ?? NONE;
    if (priorities[triangle] !== priority) continue;
    priorities[triangle] = NONE;
    const edge = frontEdge(triangle);
    if (edge === NONE) continue;
    const vertex = buildOn(mesh, edge, sizeAt);
    if (vertex === NONE) {
      isDone[triangle] = true;
      enqueueNeighbours(triangle);
      continue;
    }
    check();
    sizes[vertex] = sizeAt(mesh.points[vertex]);
    const changed = mesh.spokes(vertex).map(triangleOf);
    for (const member of changed) measure(member);
    for (const member of changed) (isDone[member] ? enqueueNeighbours : enqueue)(member);
  }
}

/** The point lies on the edge's bisector, no farther than the circumcentre, beyond which other vertices are near. */
function buildOn(mesh: Triangulation, edge: number, sizeAt: SizeField): number {
  const [a, b] = [mesh.start(edge), mesh.end(edge)];
  const half = distance(a, b) / 2;
  const size = sizeAt(abovePair(a, b, half));
  const ideal = Math.sqrt(Math.max((AIM * size) ** 2 - half ** 2, (1.1 * half) ** 2));
  const point = abovePair(a, b, Math.min(ideal, centreHeight(a, b, mesh.apex(edge))));
  return insertIfClear(mesh, triangleOf(edge), point, LEAST_CLEARANCE * size);
}

function insertIfClear(mesh: Triangulation, near: number, point: Point2, clearance: number): number {
  const probe = mesh.probe(near, point);
  return "obstacle" in probe || probe.clearance < clearance ? NONE : mesh.insert(probe.triangle, point);
}
