// Interpolation with no statistical model. Beyond the data each method keeps the value at their edge.
import Delaunator from "delaunator";
import Flatbush from "flatbush";
import { extent, type Point } from "../mesh/mesh.js";
import { NeighbourSearch } from "./neighbours.js";
import { isotropicCoordinates, type Samples } from "./variogram.js";

export type Interpolant = (point: Point) => number;

const ROUND_OFF = 1e-10;

export function nearestInterpolant({ points, values }: Samples): Interpolant {
  const search = new NeighbourSearch(isotropicCoordinates(points), 1);
  const target = new Float64Array(3);
  return (point) => {
    target.set(point);
    return search.find(target, 0) > 0 ? values[search.found[0]] : Number.NaN;
  };
}

/** Multilinear on a full grid, else linear on Delaunay triangles. Points scattered in three dimensions have none. */
export function linearInterpolant(samples: Samples): Interpolant | undefined {
  const lines = [0, 1, 2].map((axis) => Float64Array.from(new Set(samples.points.map((point) => point[axis]))).sort());
  if (lines[0].length * lines[1].length * lines[2].length === samples.values.length) {
    const ordered = new Float64Array(samples.values.length);
    for (const [sample, point] of samples.points.entries()) {
      const [i, j, k] = lines.map((line, axis) => lastAtOrBelow(line, point[axis]));
      ordered[i + lines[0].length * (j + lines[1].length * k)] = samples.values[sample];
    }
    return gridInterpolant(lines, ordered);
  }
  return lines[2].length === 1 ? triangleInterpolant(samples) : undefined;
}

/** `lines` are the ascending coordinates along each axis, and the first runs fastest in `values`. NaN is a gap, which the other corners fill. */
export function gridInterpolant(lines: readonly Float64Array[], values: Float64Array): Interpolant {
  return (point) => {
    const lows = lines.map((line, axis) => lastAtOrBelow(line, point[axis]));
    const shares = lines.map((line, axis) => {
      const low = lows[axis];
      return low === line.length - 1 ? 0 : Math.max(0, (point[axis] - line[low]) / (line[low + 1] - line[low]));
    });
    let [sum, weights] = [0, 0];
    for (let corner = 0; corner < 1 << lines.length; corner++) {
      let [index, weight] = [0, 1];
      for (let axis = lines.length - 1; axis >= 0; axis--) {
        const isHigh = (corner >> axis) & 1;
        index = index * lines[axis].length + lows[axis] + isHigh;
        weight *= isHigh ? shares[axis] : 1 - shares[axis];
      }
      if (weight === 0 || Number.isNaN(values[index])) continue;
      sum += weight * values[index];
      weights += weight;
    }
    return sum / weights;
  };
}

/** 0 for a coordinate below them all. */
export function lastAtOrBelow(line: Float64Array, coordinate: number): number {
  let low = 0;
  for (let high = line.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (line[middle] <= coordinate) low = middle;
    else high = middle - 1;
  }
  return low;
}

function triangleInterpolant(samples: Samples): Interpolant {
  const { points, values } = samples;
  const { triangles, hull } = new Delaunator(Float64Array.from(points.flatMap((point) => point.slice(0, 2))));
  // The hull of points in one line lists them in order, and is not closed.
  if (triangles.length === 0) return (point) => alongEdges(samples, hull, point);
  const ring = Uint32Array.from([...hull, hull[0]]);
  const boxes = new Flatbush(triangles.length / 3);
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = Array.from(triangles.subarray(first, first + 3), (corner) => points[corner]);
    const [[left, right], [front, back]] = [0, 1].map((axis) => extent(corners.map((corner) => corner[axis])));
    boxes.add(left, front, right, back);
  }
  boxes.finish();
  return (point) => {
    const [x, y] = point;
    const twiceArea = (from: number, to: number): number =>
      (points[from][0] - x) * (points[to][1] - y) - (points[to][0] - x) * (points[from][1] - y);
    for (const triangle of boxes.search(x, y, x, y)) {
      const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3);
      const [atA, atB, atC] = [twiceArea(b, c), twiceArea(c, a), twiceArea(a, b)];
      const whole = atA + atB + atC;
      if (whole !== 0 && Math.min(atA / whole, atB / whole, atC / whole) >= -ROUND_OFF)
        return (atA * values[a] + atB * values[b] + atC * values[c]) / whole;
    }
    return alongEdges(samples, ring, point);
  };
}

/** The value at the nearest place on a chain of samples. */
function alongEdges({ points, values }: Samples, chain: Uint32Array, [x, y]: Point): number {
  let [least, value] = [Number.POSITIVE_INFINITY, values[chain[0]]];
  for (let link = 1; link < chain.length; link++) {
    const [from, to] = [points[chain[link - 1]], points[chain[link]]];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const share = Math.min(1, Math.max(0, ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy)));
    const squared = (from[0] + share * dx - x) ** 2 + (from[1] + share * dy - y) ** 2;
    if (squared < least)
      [least, value] = [squared, (1 - share) * values[chain[link - 1]] + share * values[chain[link]]];
  }
  return value;
}
