import FlatQueue from "flatqueue";
import { between, distance, type Polyline, turn } from "./plane.js";
import type { SizeField } from "./size-field.js";
import type { Triangulation } from "./triangulation.js";

/** A mesh of equilateral triangles with sides h has this many nodes in an area of h². */
const NODE_DENSITY = 2 / Math.sqrt(3);
const HALVINGS = 3000;

/** ∫dA/h² by the midpoint rule, halving the triangles that seem to hold the most nodes. */
export function estimatedNodes(mesh: Triangulation, sizeAt: SizeField): number {
  const pieces = new FlatQueue<Polyline>();
  let total = 0;
  const add = ([a, b, c]: Polyline): void => {
    const count = (NODE_DENSITY * turn(a, b, c)) / (2 * sizeAt(between(between(a, b, 0.5), c, 1 / 3)) ** 2);
    total += count;
    pieces.push([a, b, c], -count);
  };
  for (let edge = 0; edge < mesh.origins.length; edge += 3) add([mesh.start(edge), mesh.end(edge), mesh.apex(edge)]);
  for (let halving = 0; halving < HALVINGS; halving++) {
    const largest = -(pieces.peekValue() ?? 0);
    const corners = pieces.pop();
    if (!corners || largest < 100) break;
    total -= largest;
    const lengths = corners.map((corner, index) => distance(corner, corners[(index + 1) % 3]));
    const longest = lengths.indexOf(Math.max(...lengths));
    const [a, b, c] = [0, 1, 2].map((step) => corners[(longest + step) % 3]);
    add([a, between(a, b, 0.5), c]);
    add([between(a, b, 0.5), b, c]);
  }
  return total;
}
