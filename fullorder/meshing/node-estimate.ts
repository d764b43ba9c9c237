import FlatQueue from "flatqueue";
import { between, distance, encloses, type Polyline, turn } from "./plane.js";
import type { Refinement, SizeField } from "./size-field.js";
import type { Triangulation } from "./triangulation.js";

/** A mesh of equilateral triangles with sides h has this many nodes in an area of h². */
const NODE_DENSITY = 2 / Math.sqrt(3);
const HALVINGS = 3000;
const LINE_SAMPLES = 200;

/** ∫dA/h² by the midpoint rule, halving the triangles that seem to hold the most nodes. */
export function nodesInArea(mesh: Triangulation, sizeAt: SizeField): number {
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
    if (!corners || largest < 100 || total === Infinity) break;
    total -= largest;
    const lengths = corners.map((corner, index) => distance(corner, corners[(index + 1) % 3]));
    const longest = lengths.indexOf(Math.max(...lengths));
    const [a, b, c] = [0, 1, 2].map((step) => corners[(longest + step) % 3]);
    add([a, between(a, b, 0.5), c]);
    add([between(a, b, 0.5), b, c]);
  }
  return total;
}

/** In a band too narrow for `nodesInArea` to see, ∫dA/h² = 2·length·(1/size − 1/largest)/(growth − 1). */
export function nodesAlongLines(
  { shapes, isArea, size, growth }: Refinement,
  outline: readonly Polyline[],
  largest: number,
): number {
  const pieces = isArea ? [] : shapes.flatMap((line) => line.slice(1).map((end, index) => [line[index], end]));
  const step = pieces.reduce((sum, [a, b]) => sum + distance(a, b), 0) / LINE_SAMPLES;
  let [inside, ahead] = [0, step / 2];
  for (const [a, b] of pieces) {
    const length = distance(a, b);
    for (; ahead < length; ahead += step) if (encloses(outline, between(a, b, ahead / length))) inside += step;
    ahead -= length;
  }
  return ((2 * NODE_DENSITY * inside) / (growth - 1)) * (1 / size - 1 / largest);
}
