import { edgeKey } from "../edges.js";
import type { Point, Surface } from "./surface.js";

/** Where an isoline cuts a mesh edge, and the cuts it runs to on either side. */
interface Crossing {
  point: Point;
  neighbours: Crossing[];
  traced: boolean;
}

/**
 * The lines on which the linear interpolant of `values` equals `level`. Segments are joined, since dashes and
 * labels need whole lines; a closed line ends on its first point.
 */
export function isolines(surface: Surface, values: ArrayLike<number>, level: number): Point[][] {
  const crossings = findCrossings(surface, values, level);
  const openEnds = crossings.filter((crossing) => crossing.neighbours.length === 1);
  const lines: Point[][] = [];
  // Open lines go first, from one end; whatever then remains lies on a loop.
  for (const start of [...openEnds, ...crossings]) {
    if (start.traced) continue;
    const line: Point[] = [];
    for (let at: Crossing | undefined = start; at; at = at.neighbours.find((next) => !next.traced)) {
      at.traced = true;
      line.push(at.point);
    }
    if (start.neighbours.length > 1) line.push(start.point);
    lines.push(line);
  }
  return lines;
}

function findCrossings({ x, y, triangles }: Surface, values: ArrayLike<number>, level: number): Crossing[] {
  const crossings = new Map<number, Crossing>();
  const crossingOn = (a: number, b: number): Crossing => {
    const key = edgeKey(a, b, x.length);
    const share = (level - values[a]) / (values[b] - values[a]);
    const point: Point = [x[a] + share * (x[b] - x[a]), y[a] + share * (y[b] - y[a])];
    const crossing = crossings.get(key) ?? { point, neighbours: [], traced: false };
    crossings.set(key, crossing);
    return crossing;
  };
  const cutCorner = (corner: number, left: number, right: number): void => {
    if (!Number.isFinite(values[corner] + values[left] + values[right])) return;
    const from = crossingOn(corner, left);
    const to = crossingOn(corner, right);
    from.neighbours.push(to);
    to.neighbours.push(from);
  };
  for (let i = 0; i < triangles.length; i += 3) {
    const a = triangles[i];
    const b = triangles[i + 1];
    const c = triangles[i + 2];
    const aAbove = values[a] >= level;
    const bAbove = values[b] >= level;
    const cAbove = values[c] >= level;
    if (aAbove === bAbove) {
      if (cAbove !== aAbove) cutCorner(c, a, b);
    } else if (aAbove === cAbove) cutCorner(b, c, a);
    else cutCorner(a, b, c);
  }
  return [...crossings.values()];
}
