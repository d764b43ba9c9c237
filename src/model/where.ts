import { type Interval, lengthTolerance, type Point } from "../../fullorder/mesh/mesh.js";
import type { Region, Stretch } from "../../fullorder/mesh/regions.js";
import { range, sortedUnion } from "../../numerics/index-lists.js";
import type { ValueReader } from "./reader.js";
import type { WhereEntry } from "./schema.js";
import { describeExtent, describePoint, locateOrReject, nodePoints, readPoint, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";

/** A `where`, which reports itself when it selects nothing of the kind that is asked for. */
export class Selection {
  private readonly region: Region;
  private readonly points?: readonly Point[];
  private readonly isSound: boolean;

  constructor(
    private readonly reader: ValueReader,
    private readonly site: Site,
    private readonly path: Path,
    entry: WhereEntry,
  ) {
    const { side, x, z, points, polygon } =
      typeof entry === "string" ? ({ side: entry } as Exclude<WhereEntry, string>) : entry;
    const interval = (axis: string, ends: typeof x): Interval | undefined => {
      if (ends === undefined) return undefined;
      const [from, to] = Array.isArray(ends)
        ? readPoint(reader, [...path, axis], ends)
        : Array(2).fill(reader.number([...path, axis], ends, { dimension: DIMENSIONS.length }));
      return [Math.min(from, to), Math.max(from, to)];
    };
    this.region = {
      side,
      x: interval("x", x),
      z: interval("z", z),
      polygon: polygon?.map((corner, index) => readPoint(reader, [...path, "polygon", index], corner)),
    };
    this.points = points?.map((point, index) => readPoint(reader, [...path, "points", index], point));
    const isRegion = Object.values(this.region).some((part) => part);
    if (isRegion === (points !== undefined) && !reader.source.isFaulty(path)) {
      const cause = isRegion ? "mixes points with a region" : "is empty";
      reader.source.reject(path, cause, "Give either points, or any of side, x, z and polygon.");
    }
    const numbers = [this.region.x, this.region.z, this.region.polygon, this.points].flat(2);
    this.isSound = site.isSound && !reader.source.isFaulty(path) && !numbers.some(Number.isNaN);
  }

  /** A point stands for its nearest node. */
  nodes(): Int32Array {
    if (!this.isSound) return new Int32Array();
    const nodes = this.points
      ? sortedUnion(this.points.map((point, index) => this.nearestNode(point, index)))
      : this.site.selector.nodes(this.region);
    return this.unlessEmpty(nodes, "node");
  }

  triangles(): Int32Array {
    if (!this.isSound) return new Int32Array();
    const holding = (point: Point, index: number): number[] => {
      const location = locateOrReject(this.reader, this.site, [...this.path, "points", index], point);
      return location ? [location.triangle] : [];
    };
    const triangles = this.points ? sortedUnion(this.points.map(holding)) : this.site.selector.triangles(this.region);
    return this.unlessEmpty(triangles, "element (an element counts by its centre)");
  }

  /** The part of the outline that is selected, which may be none. */
  stretch(): Stretch {
    if (this.isSound && !this.points) return this.site.selector.stretch(this.region);
    return { edges: [], nodes: range(0, 0), lengths: new Float64Array() };
  }

  private nearestNode(point: Point, index: number): number[] {
    const path = [...this.path, "points", index];
    const location = locateOrReject(this.reader, this.site, path, point);
    if (!location) return [];
    const corners = nodePoints(this.site.mesh, location.nodes);
    const distances = corners.map(([x, z]) => Math.hypot(x - point[0], z - point[1]));
    const corner = distances.indexOf(Math.min(...distances));
    if (distances[corner] > lengthTolerance(this.site.mesh))
      this.reader.source.warn(path, `no node lies there, so the nearest is used: ${describePoint(corners[corner])}`);
    return [location.nodes[corner]];
  }

  private unlessEmpty(selected: Int32Array, what: string): Int32Array {
    if (selected.length === 0 && !this.reader.source.isFaulty(this.path)) {
      const remedy = `${describeExtent(this.site.mesh)} Move or widen the selection, or refine the mesh.`;
      this.reader.source.reject(this.path, `selects nothing: it holds no ${what}`, remedy);
    }
    return selected;
  }
}

export function describeWhere(entry: WhereEntry | undefined): string {
  if (entry === undefined) return "everywhere";
  if (typeof entry === "string") return entry;
  const { side, points, polygon } = entry;
  const ranges = (["x", "z"] as const).map(
    (axis) => entry[axis] !== undefined && `${axis} = ${[entry[axis]].flat().join(" to ")}`,
  );
  const spots = points?.map((point) => `(${point.join(", ")})`) ?? [];
  return [side, ...ranges, ...spots, polygon && `polygon of ${polygon.length} corners`]
    .filter((part) => part)
    .join(", ");
}
