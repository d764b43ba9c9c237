/** A vertical section of unit width, z up. */
export interface Mesh {
  readonly x: Float64Array;
  readonly z: Float64Array;
  /** Three nodes per triangle, anticlockwise. */
  readonly triangles: Int32Array;
}

export type Point = readonly [x: number, z: number];
export type Edge = readonly [from: number, to: number];
export type Interval = readonly [low: number, high: number];

export interface Box {
  readonly x: Interval;
  readonly z: Interval;
}

export function triangleCount(mesh: Mesh): number {
  return mesh.triangles.length / 3;
}

/** The place in `triangles` of the next corner of the same triangle. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function centroid({ x, z, triangles }: Mesh, triangle: number): Point {
  const [a, b, c] = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]];
  return [(x[a] + x[b] + x[c]) / 3, (z[a] + z[b] + z[c]) / 3];
}

export function extent(values: ArrayLike<number>): Interval {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

export function boundingBox({ x, z }: Mesh): Box {
  return { x: extent(x), z: extent(z) };
}

/** Coordinates closer than this are the same place. */
export function lengthTolerance(mesh: Mesh): number {
  const { x, z } = boundingBox(mesh);
  return 1e-9 * Math.hypot(x[1] - x[0], z[1] - z[0]) + 1e-14 * Math.max(...[...x, ...z].map(Math.abs));
}

/** The edges that belong to one triangle only. */
export function outlineEdges({ x, triangles }: Mesh): Edge[] {
  const unmatched = new Map<number, Edge>();
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = triangles[corner];
    const to = triangles[nextCorner(corner)];
    if (!unmatched.delete(to * x.length + from)) unmatched.set(from * x.length + to, [from, to]);
  }
  return [...unmatched.values()];
}
