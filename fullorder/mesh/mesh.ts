import { type IndexLists, listCount } from "../../numerics/index-lists.js";

export const AXES = ["x", "y", "z"] as const;
export type Axis = (typeof AXES)[number];

/** A section has unit width and z up. An axisymmetric one turns about x = 0. */
export type Geometry = "section" | "axisymmetric" | "plan" | "volume";

export interface Mesh {
  readonly geometry: Geometry;
  /** Per node. The axis that a 2D mesh lacks is all zeros. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Each cell's nodes, in the order and orientation of shapes.ts. Every node is in some cell. */
  readonly cells: IndexLists;
  readonly groups: ReadonlyMap<string, Group>;
  /** Where sides are periodic: for each node, the lowest-numbered node that is the same place. */
  readonly twins?: Int32Array;
  /** Whether its cells are integrated at Gauss points, and not at their corners. */
  readonly hasGaussPoints?: boolean;
}

/** A named part of a mesh. Any of its lists may be empty. */
export interface Group {
  readonly cells: Int32Array;
  /** Node lists: edges in 2D, triangles and quadrilaterals in 3D. They may lie inside the mesh. */
  readonly faces: IndexLists;
  /** All its nodes, ascending: those of its cells and faces, and any of lower dimension. */
  readonly nodes: Int32Array;
}

export type Point = readonly [x: number, y: number, z: number];
export type Interval = readonly [low: number, high: number];
export type Box = Readonly<Record<Axis, Interval>>;

export function axesOf(geometry: Geometry): readonly Axis[] {
  return geometry === "volume" ? AXES : ["x", geometry === "plan" ? "y" : "z"];
}

export function cellCount(mesh: Mesh): number {
  return listCount(mesh.cells);
}

export function nodePoint({ x, y, z }: Pick<Mesh, Axis>, node: number): Point {
  return [x[node], y[node], z[node]];
}

/** The mean of the nodes of one of `lists`: by default, of a cell. */
export function centre({ x, y, z, cells }: Mesh, index: number, { starts, indices }: IndexLists = cells): Point {
  const count = starts[index + 1] - starts[index];
  let [sumX, sumY, sumZ] = [0, 0, 0];
  for (let entry = starts[index]; entry < starts[index + 1]; entry++) {
    sumX += x[indices[entry]];
    sumY += y[indices[entry]];
    sumZ += z[indices[entry]];
  }
  return [sumX / count, sumY / count, sumZ / count];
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

export function boundingBox({ x, y, z }: Pick<Mesh, Axis>): Box {
  return { x: extent(x), y: extent(y), z: extent(z) };
}

/** Coordinates closer than this are the same place. */
export function lengthTolerance(mesh: Mesh): number {
  const spans = Object.values(boundingBox(mesh));
  return 1e-9 * Math.hypot(...spans.map(([low, high]) => high - low)) + 1e-14 * Math.max(...spans.flat().map(Math.abs));
}
