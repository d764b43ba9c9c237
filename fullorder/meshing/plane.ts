import { orient2d } from "robust-predicates";

export type Point2 = readonly [number, number];
/** The corners of a polygon, without the first one repeated, or the points of a line. */
export type Polyline = readonly Point2[];

/** Twice the area of a triangle, positive if it runs anticlockwise. The sign is exact. */
export function turn(a: Point2, b: Point2, c: Point2): number {
  return -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);
}

export function distance(a: Point2, b: Point2): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** (a − apex)·(b − apex), which is negative where the angle at `apex` is obtuse. */
export function dotAt(apex: Point2, a: Point2, b: Point2): number {
  return (a[0] - apex[0]) * (b[0] - apex[0]) + (a[1] - apex[1]) * (b[1] - apex[1]);
}

export function between(a: Point2, b: Point2, share: number): Point2 {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** How far from a to b, from 0 to 1, the segment comes nearest to `point`. */
export function nearestShare(point: Point2, a: Point2, b: Point2): number {
  return Math.max(0, Math.min(1, dotAt(a, point, b) / (dotAt(a, b, b) || 1)));
}

export function distanceToSegment(point: Point2, a: Point2, b: Point2): number {
  return distance(point, between(a, b, nearestShare(point, a, b)));
}

/** The point `height` to the left of the middle of the way from a to b. */
export function abovePair(a: Point2, b: Point2, height: number): Point2 {
  const scale = height / distance(a, b);
  return [(a[0] + b[0]) / 2 - scale * (b[1] - a[1]), (a[1] + b[1]) / 2 + scale * (b[0] - a[0])];
}

/** The height of an anticlockwise triangle's circumcentre above its side ab: |ab|/2 · cot C. */
export function centreHeight(a: Point2, b: Point2, c: Point2): number {
  return (distance(a, b) * dotAt(c, a, b)) / (2 * turn(a, b, c));
}

/** The sine of a triangle's smallest angle, negative if it runs clockwise. */
export function smallestSine(a: Point2, b: Point2, c: Point2): number {
  const first = dotAt(a, b, b);
  const second = dotAt(b, c, c);
  const third = dotAt(c, a, a);
  return turn(a, b, c) / Math.sqrt(Math.max(first * second, second * third, third * first));
}

export function ringArea(ring: Polyline): number {
  let twice = 0;
  for (let corner = 2; corner < ring.length; corner++) twice += turn(ring[0], ring[corner - 1], ring[corner]);
  return Math.abs(twice) / 2;
}

export function closed(ring: Polyline): Polyline {
  return [...ring, ring[0]];
}

/** By the even-odd rule. */
export function encloses(rings: readonly Polyline[], point: Point2): boolean {
  let isInside = false;
  for (const ring of rings) {
    for (let corner = 0, before = ring.length - 1; corner < ring.length; before = corner++) {
      const a = ring[before];
      const b = ring[corner];
      if (a[1] > point[1] !== b[1] > point[1] && turn(a, b, point) > 0 === b[1] > a[1]) isInside = !isInside;
    }
  }
  return isInside;
}

export type Bounds = readonly [left: number, low: number, right: number, high: number];

export function boundsOf(points: Polyline, margin: number = 0): Bounds {
  let [left, low, right, high] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    low = Math.min(low, y);
    right = Math.max(right, x);
    high = Math.max(high, y);
  }
  return [left - margin, low - margin, right + margin, high + margin];
}

export function distanceToBounds(point: Point2, bounds: Bounds): number {
  const across = Math.max(bounds[0] - point[0], 0, point[0] - bounds[2]);
  const up = Math.max(bounds[1] - point[1], 0, point[1] - bounds[3]);
  return Math.sqrt(across * across + up * up);
}
