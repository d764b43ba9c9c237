import {
  type Bounds,
  boundsOf,
  closed,
  distanceToBounds,
  distanceToSegment,
  encloses,
  type Point2,
  type Polyline,
} from "./plane.js";

/** Smaller elements along lines, at points (lines of one point), or within rings. */
export interface Refinement {
  readonly shapes: readonly Polyline[];
  readonly isArea?: boolean;
  readonly size: number;
  /** The ratio of the sizes of neighbouring elements, moving away. */
  readonly growth: number;
}

/** The wanted length of an edge at a place. */
export type SizeField = (point: Point2) => number;

/** A segment that asks for size + slope·distance, or a group of them with the least size and slope of any. */
interface Source {
  readonly bounds: Bounds;
  readonly size: number;
  readonly slope: number;
  readonly ends?: readonly [Point2, Point2];
  readonly halves?: readonly [Source, Source];
}

/** h(p) = min(largest, size + (growth − 1)·distance to each refinement). */
export function sizeField(largest: number, refinements: readonly Refinement[]): SizeField {
  const finer = refinements.filter(({ size }) => size < largest);
  const sources = finer.flatMap(({ shapes, isArea, size, growth }) =>
    shapes.flatMap((shape) => {
      const points = isArea || shape.length === 1 ? closed(shape) : shape;
      return points.slice(1).map((end, index): Source => {
        const ends = [points[index], end] as const;
        return { bounds: boundsOf(ends), size, slope: growth - 1, ends };
      });
    }),
  );
  if (sources.length === 0) return () => largest;
  const root = grouped(sources);
  const areas = finer.filter(({ isArea }) => isArea).map((area) => ({ ...area, bounds: boundsOf(area.shapes.flat()) }));
  return (point) => {
    let least = leastSize(root, point, largest);
    for (const { size, bounds, shapes } of areas)
      if (size < least && distanceToBounds(point, bounds) === 0 && encloses(shapes, point)) least = size;
    return least;
  };
}

function grouped(sources: Source[]): Source {
  if (sources.length === 1) return sources[0];
  const bounds = boundsOf(sources.flatMap(({ ends = [] }) => ends));
  const axis = bounds[2] - bounds[0] > bounds[3] - bounds[1] ? 0 : 1;
  sources.sort((a, b) => a.bounds[axis] - b.bounds[axis]);
  const middle = sources.length >> 1;
  const [first, second] = [grouped(sources.slice(0, middle)), grouped(sources.slice(middle))];
  const [size, slope] = [Math.min(first.size, second.size), Math.min(first.slope, second.slope)];
  return { bounds, size, slope, halves: [first, second] };
}

function leastSize({ size, slope, ends, halves }: Source, point: Point2, known: number): number {
  if (ends) return Math.min(known, size + slope * distanceToSegment(point, ends[0], ends[1]));
  if (!halves) return known;
  const first = lowerBound(halves[0], point);
  const second = lowerBound(halves[1], point);
  const nearer = first <= second ? 0 : 1;
  const least = Math.min(first, second) < known ? leastSize(halves[nearer], point, known) : known;
  return Math.max(first, second) < least ? leastSize(halves[1 - nearer], point, least) : least;
}

function lowerBound({ size, slope, bounds }: Source, point: Point2): number {
  return size + slope * distanceToBounds(point, bounds);
}
