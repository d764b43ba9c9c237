import type { Domain } from "./domain.js";
import { between, distance, distanceToSegment, type Point2 } from "./plane.js";
import type { Refinement, SizeField } from "./size-field.js";
import { NONE, nextEdge, previousEdge } from "./triangulation.js";

/** Elements beside a small feature are this many times its width, and grow from there by FEATURE_GROWTH. */
const FEATURE_SIZE = 1.4;
const FEATURE_GROWTH = 1.4;
const SAMPLES_PER_EDGE = 4;

/** Refinements at the input's vertices that have another vertex or a segment nearer than the wanted size. */
export function smallFeatures({ triangulation: mesh }: Domain, sizeAt: SizeField): Refinement[] {
  const gaps = mesh.points.map(() => Infinity);
  for (let edge = 0; edge < mesh.origins.length; edge++) {
    const [a, b] = [mesh.start(edge), mesh.end(edge)];
    for (const end of [edge, nextEdge(edge)])
      gaps[mesh.origins[end]] = Math.min(gaps[mesh.origins[end]], distance(a, b));
    const apex = mesh.origins[previousEdge(edge)];
    if (mesh.segments[edge] !== NONE) gaps[apex] = Math.min(gaps[apex], distanceToSegment(mesh.apex(edge), a, b));
  }
  return mesh.points
    .map((point, vertex) => ({ shapes: [[point]], size: FEATURE_SIZE * gaps[vertex], growth: FEATURE_GROWTH }))
    .filter(({ shapes, size }) => size < sizeAt(shapes[0][0]));
}

/** Cuts every segment into edges of the wanted size, middle first, which keeps the flips few. */
export function divideSegments({ triangulation: mesh, segments }: Domain, sizeAt: SizeField, check: () => void): void {
  const shares = new Map<number, number[]>();
  const ticks = new Map<number, number>();
  for (let hasSplit = true; hasSplit; ) {
    hasSplit = false;
    for (let edge = 0; edge < mesh.origins.length; edge++) {
      const segment = mesh.segments[edge];
      if (segment === NONE) continue;
      const { from, to } = segments[segment];
      const along = shares.get(segment) ?? evenShares(mesh.points[from], mesh.points[to], sizeAt);
      shares.set(segment, along);
      const [first, last] = [mesh.origins[edge], mesh.origins[nextEdge(edge)]].map((vertex) =>
        vertex === to ? along.length - 1 : (ticks.get(vertex) ?? 0),
      );
      if (Math.abs(last - first) < 2) continue;
      const middle = (first + last) >> 1;
      const vertex = mesh.split(edge, between(mesh.points[from], mesh.points[to], along[middle]));
      if (vertex === NONE) continue;
      ticks.set(vertex, middle);
      hasSplit = true;
      check();
    }
  }
}

/** From 0 to 1, in equal steps of ∫ds/h. */
function evenShares(a: Point2, b: Point2, sizeAt: SizeField): number[] {
  const length = distance(a, b);
  const [samples, reached] = [[0], [0]];
  for (let share = 0, sum = 0; share < 1; ) {
    const next = Math.min(1, share + sizeAt(between(a, b, share)) / (SAMPLES_PER_EDGE * length));
    sum += ((next - share) * length) / sizeAt(between(a, b, (share + next) / 2));
    share = next;
    samples.push(share);
    reached.push(sum);
  }
  const total = reached[reached.length - 1];
  const count = Math.ceil(total * (1 - 1e-9));
  const shares = [0];
  for (let tick = 1, sample = 1; tick < count; tick++) {
    const target = (tick * total) / count;
    while (reached[sample] < target) sample++;
    const part = (target - reached[sample - 1]) / (reached[sample] - reached[sample - 1]);
    shares.push(samples[sample - 1] + part * (samples[sample] - samples[sample - 1]));
  }
  return [...shares, 1];
}
