import { range } from "../../numerics/index-lists.js";
import {
  type Box,
  boundingBox,
  centroid,
  type Edge,
  type Interval,
  lengthTolerance,
  type Mesh,
  outlineEdges,
  type Point,
  triangleCount,
} from "./mesh.js";

export const SIDES = ["left", "right", "bottom", "top", "outline"] as const;
export type Side = (typeof SIDES)[number];

/** The places that meet every condition stated. */
export interface Region {
  readonly side?: Side;
  readonly x?: Interval;
  readonly z?: Interval;
  readonly polygon?: readonly Point[];
}

/** A stretch of the outline, and the length that each of its nodes stands for. */
export interface Stretch {
  readonly edges: Edge[];
  readonly nodes: Int32Array;
  readonly lengths: Float64Array;
}

/** Picks nodes, triangles and stretches of the outline by region. */
export class RegionSelector {
  private readonly box: Box;
  private readonly tolerance: number;
  private readonly outline: Edge[];

  constructor(private readonly mesh: Mesh) {
    this.box = boundingBox(mesh);
    this.tolerance = lengthTolerance(mesh);
    this.outline = outlineEdges(mesh);
  }

  nodes(region: Region): Int32Array {
    const { x, z } = this.mesh;
    const candidates = region.side
      ? Int32Array.from(new Set(this.edgesOn(region.side).flat())).sort()
      : range(0, x.length);
    return candidates.filter((node) => this.contains(region, [x[node], z[node]]));
  }

  /** By centroid; a side stands for the triangles that touch it. */
  triangles(region: Region): Int32Array {
    const { mesh } = this;
    const onSide = region.side && new Set(this.nodes({ side: region.side }));
    const touches = (triangle: number): boolean =>
      !onSide || mesh.triangles.subarray(3 * triangle, 3 * triangle + 3).some((node) => onSide.has(node));
    return range(0, triangleCount(mesh)).filter(
      (triangle) => touches(triangle) && this.contains(region, centroid(mesh, triangle)),
    );
  }

  /** A coordinate range that ends within an edge takes just that part of it, so totals do not depend on the mesh. */
  stretch(region: Region): Stretch {
    const { x, z } = this.mesh;
    const edges: Edge[] = [];
    const lengths = new Map<number, number>();
    for (const [from, to] of this.edgesOn(region.side ?? "outline")) {
      const [alongX, alongZ] = [this.partWithin(x[from], x[to], region.x), this.partWithin(z[from], z[to], region.z)];
      const [start, end] = [Math.max(alongX[0], alongZ[0]), Math.min(alongX[1], alongZ[1])];
      const length = (end - start) * Math.hypot(x[to] - x[from], z[to] - z[from]);
      const middle = (start + end) / 2;
      const midpoint: Point = [x[from] + middle * (x[to] - x[from]), z[from] + middle * (z[to] - z[from])];
      if (length <= this.tolerance || !this.contains(region, midpoint)) continue;
      edges.push([from, to]);
      lengths.set(from, (lengths.get(from) ?? 0) + (1 - middle) * length);
      lengths.set(to, (lengths.get(to) ?? 0) + middle * length);
    }
    return { edges, nodes: Int32Array.from(lengths.keys()), lengths: Float64Array.from(lengths.values()) };
  }

  private edgesOn(side: Side): Edge[] {
    if (side === "outline") return this.outline;
    const { axis, at } = sideLine(this.box, side);
    return this.outline.filter((edge) => edge.every((node) => Math.abs(this.mesh[axis][node] - at) <= this.tolerance));
  }

  /** The fractions of the way from one coordinate to another between which they lie in `interval`. */
  private partWithin(from: number, to: number, interval?: Interval): Interval {
    if (!interval || Math.abs(to - from) <= this.tolerance) return [0, 1];
    const ends = interval.map((end) => (end - from) / (to - from));
    return [Math.max(0, Math.min(...ends)), Math.min(1, Math.max(...ends))];
  }

  private contains(region: Region, point: Point): boolean {
    const within = (value: number, interval?: Interval): boolean =>
      !interval || (value >= interval[0] - this.tolerance && value <= interval[1] + this.tolerance);
    return (
      within(point[0], region.x) &&
      within(point[1], region.z) &&
      (!region.polygon || inPolygon(region.polygon, point, this.tolerance))
    );
  }
}

/** The line on which one coordinate is constant. */
export interface Line {
  readonly axis: "x" | "z";
  readonly at: number;
}

export function sideLine(box: Box, side: Exclude<Side, "outline">): Line {
  const axis = side === "left" || side === "right" ? "x" : "z";
  return { axis, at: box[axis][side === "left" || side === "bottom" ? 0 : 1] };
}

/** By the even-odd rule, with the polygon's own edges counted as inside. */
function inPolygon(polygon: readonly Point[], [x, z]: Point, tolerance: number): boolean {
  let inside = false;
  for (const [index, [x0, z0]] of polygon.entries()) {
    const [x1, z1] = polygon[(index + 1) % polygon.length];
    const [dx, dz] = [x1 - x0, z1 - z0];
    const nearest = Math.max(0, Math.min(1, ((x - x0) * dx + (z - z0) * dz) / (dx * dx + dz * dz || 1)));
    if (Math.hypot(x0 + nearest * dx - x, z0 + nearest * dz - z) <= tolerance) return true;
    if (z0 > z !== z1 > z && x < x0 + (dx * (z - z0)) / dz) inside = !inside;
  }
  return inside;
}
