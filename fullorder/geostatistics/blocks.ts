// A coarse stand-in for many weighted points: those in each block of a regular grid become one.
import { extent, type Interval } from "../mesh/mesh.js";

const BISECTIONS = 12;
/** A point on the border of two blocks goes to the upper one, however it was rounded. */
const NUDGE = 1e-6;

/** Three coordinates and a weight for each point. */
export interface Quadrature {
  readonly coordinates: Float64Array;
  readonly weights: Float64Array;
}

export function spansOf(coordinates: Float64Array): Interval[] {
  return [0, 1, 2].map((axis) => extent(coordinates.filter((_, entry) => entry % 3 === axis)));
}

/** At most `most` points, each at the centroid of a block and with its whole weight. */
export function coarsened(fine: Quadrature, most: number): Quadrature {
  if (fine.weights.length <= most) return fine;
  const spans = spansOf(fine.coordinates);
  let large = Math.SQRT2 * Math.max(...spans.map(([low, high]) => high - low)) || 1;
  let small = large / (2 * most);
  for (let step = 0; step < BISECTIONS; step++) {
    const size = Math.sqrt(small * large);
    if (new Set(blockNumbers(fine, spans, size)).size > most) small = size;
    else large = size;
  }
  const numbers = blockNumbers(fine, spans, large);
  const places = new Map(Array.from(Float64Array.from(new Set(numbers)).sort(), (number, place) => [number, place]));
  const [coordinates, weights] = [new Float64Array(3 * places.size), new Float64Array(places.size)];
  for (const [point, weight] of fine.weights.entries()) {
    const place = places.get(numbers[point]) ?? 0;
    weights[place] += weight;
    for (let axis = 0; axis < 3; axis++) coordinates[3 * place + axis] += weight * fine.coordinates[3 * point + axis];
  }
  return { coordinates: coordinates.map((sum, entry) => sum / weights[Math.floor(entry / 3)]), weights };
}

function blockNumbers({ coordinates, weights }: Quadrature, spans: readonly Interval[], size: number): Float64Array {
  const numbers = new Float64Array(weights.length);
  for (const [axis, [low, high]] of spans.entries()) {
    const count = Math.ceil((high - low) / size);
    for (let point = 0; point < numbers.length && count > 1; point++) {
      const block = Math.floor((count * (coordinates[3 * point + axis] - low)) / (high - low) + NUDGE);
      numbers[point] = count * numbers[point] + Math.min(count - 1, block);
    }
  }
  return numbers;
}
