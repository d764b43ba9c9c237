import { type Chain, type Drawing, isNoded } from "./noding.js";
import { distance, distanceToSegment, encloses, type Polyline, ringArea } from "./plane.js";
import type { SizeField } from "./size-field.js";

/** As shares of the element size: the default tolerance, and the longest edge that counts as detail. */
const TOLERANCE = 1 / 20;
const DETAIL = 1 / 4;
/** As shares: how much a ring may change its own area, and by default all rings together the outline's. */
const RING_CHANGE = 0.05;
const AREA_CHANGE = 5e-4;
const HALVINGS = 8;

/**
 * Drops detail far smaller than the elements (Douglas and Peucker). The tolerance is halved until areas are kept,
 * nothing touches that did not, and no point or line changes sides.
 */
export function simplified(drawing: Drawing, sizeAt: SizeField, snap: number, tolerance?: number): Drawing {
  if (tolerance === 0) return drawing;
  const { points, chains } = drawing;
  const sizes = points.map(sizeAt);
  const pinned = pinnedVertices(drawing, sizes);
  if (chains.every(({ vertices }) => vertices.every((vertex) => pinned.has(vertex)))) return drawing;

  const areaOf = (vertices: readonly number[]): number => ringArea(vertices.map((vertex) => points[vertex]));
  const areas = chains.map(({ vertices, isRing }) => (isRing ? areaOf(vertices) : 0));
  const outlineArea = areas.reduce((most, area) => Math.max(most, area));
  const allowance = tolerance ? Infinity : (AREA_CHANGE * outlineArea) / areas.filter((area) => area > 0).length;
  const thinned = ({ vertices, isRing }: Chain, index: number, firstHalving: number): readonly number[] => {
    for (let halving = firstHalving; halving < HALVINGS; halving++) {
      const kept = keptVertices(points, vertices, pinned, (at) => (tolerance ?? TOLERANCE * sizes[at]) / 2 ** halving);
      const change = isRing ? Math.abs(areaOf(kept) - areas[index]) : 0;
      if (change <= Math.min(allowance, RING_CHANGE * areas[index])) return kept;
    }
    return vertices;
  };

  const sides = sidesOfLoosePoints(drawing);
  for (let halving = 0; halving < HALVINGS; halving++) {
    // What one chain keeps, all keep: chains that run together stay together.
    const kept = new Set(chains.flatMap((chain, index) => thinned(chain, index, halving)));
    const result = {
      points,
      chains: chains.map((chain) => ({ ...chain, vertices: chain.vertices.filter((vertex) => kept.has(vertex)) })),
    };
    if (isNoded(result, snap) && sidesOfLoosePoints(result) === sides) return result;
  }
  return drawing;
}

/** Ends, junctions, and vertices between two edges that are long enough to mesh. */
function pinnedVertices({ points, chains }: Drawing, sizes: readonly number[]): Set<number> {
  const pinned = new Set<number>();
  const neighbours = new Map<number, string>();
  for (const { vertices } of chains) {
    for (const [index, vertex] of vertices.entries()) {
      const pair = [vertices[index - 1], vertices[index + 1]].sort();
      const isEnd = index === 0 || index === vertices.length - 1;
      const isJunction = (neighbours.get(vertex) ?? pair.join()) !== pair.join();
      neighbours.set(vertex, pair.join());
      if (isEnd || isJunction || pair.every((end) => distance(points[end], points[vertex]) >= DETAIL * sizes[vertex]))
        pinned.add(vertex);
    }
  }
  return pinned;
}

function keptVertices(
  points: Polyline,
  vertices: readonly number[],
  pinned: ReadonlySet<number>,
  toleranceAt: (vertex: number) => number,
): number[] {
  const isKept = vertices.map((vertex) => pinned.has(vertex));
  const anchors = [...vertices.keys()].filter((index) => isKept[index]);
  const stretches = anchors.slice(1).map((last, index) => [anchors[index], last]);
  for (const [first, last] of stretches) {
    let [farthest, most] = [-1, 1];
    for (let index = first + 1; index < last; index++) {
      const offset = distanceToSegment(points[vertices[index]], points[vertices[first]], points[vertices[last]]);
      const excess = offset / toleranceAt(vertices[index]);
      if (excess > most) [farthest, most] = [index, excess];
    }
    if (farthest < 0) continue;
    isKept[farthest] = true;
    stretches.push([first, farthest], [farthest, last]);
  }
  return vertices.filter((_, index) => isKept[index]);
}

/** Whether each lone point, and the start of each line, is inside. */
function sidesOfLoosePoints({ points, chains }: Drawing): string {
  const rings = chains.filter(({ isRing }) => isRing).map(({ vertices }) => vertices);
  const onRings = new Set(rings.flat());
  const outlines = rings.map((ring) => ring.map((vertex) => points[vertex]));
  return chains.map(({ vertices: [first] }) => onRings.has(first) || encloses(outlines, points[first])).join();
}
