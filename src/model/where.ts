import { collect, type Weighted } from "../../fullorder/grid/grid.js";
import { addScaled } from "../../fullorder/grid/node-weights.js";
import { linePieces } from "../../fullorder/mesh/line-pieces.js";
import type { Location } from "../../fullorder/mesh/locator.js";
import {
  AXES,
  type Axis,
  axesOf,
  type Interval,
  lengthTolerance,
  nodePoint,
  type Point,
} from "../../fullorder/mesh/mesh.js";
import type { Piece } from "../../fullorder/mesh/pieces.js";
import type { Point2 } from "../../fullorder/mesh/polygon-test.js";
import type { Region } from "../../fullorder/mesh/regions.js";
import { sortedUnion } from "../../numerics/index-lists.js";
import { suggestion } from "../wording.js";
import { readLines, readPolygons } from "./mesh/outlines.js";
import { describeNumbered, type NumberedPlace, readNumberedPlace } from "./numbered-place.js";
import type { ValueReader } from "./reader.js";
import type { PlaceEntry, WhereEntry } from "./schema.js";
import { describeExtent, describePoint, locateOrReject, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";

/** What a rate is spread over. The weights of `faces` and `surface` are areas, of a `line` lengths, and of `points` 1. */
export interface Support extends Weighted {
  readonly kind: "faces" | "surface" | "line" | "points";
  readonly pieces: readonly Piece[];
  /** Whether what would be a total over it is meant for each site. */
  readonly isPerNode?: boolean;
}

/** What each site takes of a total. */
export function sharesOf({ weights, isPerNode }: Support): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => (isPerNode ? 1 : weight / total));
}

const NOTHING: Support = { kind: "points", pieces: [], sites: new Int32Array(), weights: new Float64Array() };

/** A `where`, which reports itself when it selects nothing of the kind that is asked for. */
export class Selection {
  readonly region: Region;
  readonly lines?: readonly (readonly Point2[])[];
  private readonly points?: readonly Point[];
  private readonly numbered?: NumberedPlace;
  private readonly isSound: boolean;

  constructor(
    private readonly reader: ValueReader,
    private readonly site: Site,
    private readonly path: Path,
    entry: WhereEntry = {},
  ) {
    const place: PlaceEntry = typeof entry === "string" ? { group: entry } : entry;
    const { side, group = side, points, polygon, line } = place;
    const [x, y, z] = AXES.map((axis) => this.readRange(axis, place[axis]));
    this.region = { name: group, x, y, z, polygon: polygon && readPolygons(reader, [...path, "polygon"], polygon) };
    this.lines = line && readLines(reader, [...path, "line"], line);
    this.points = points?.map((point, index) => reader.point([...path, "points", index], point));
    this.numbered = readNumberedPlace(reader, path, place);

    const names = site.selector.names();
    if (group !== undefined && site.isSound && !names.includes(group))
      reader.source.reject(path, `"${group}" is neither a side nor a group of this mesh`, suggestion(group, names));
    if (side !== undefined && group !== side)
      reader.source.reject(path, "has both a side and a group", "Keep one of them.");
    if (points && (line || Object.values(this.region).some((part) => part)))
      reader.source.reject(path, "mixes points with a region or a line", "Give the points alone.");
    this.isSound = site.isSound && !reader.source.isFaulty(path) && ![x, y, z, this.points].flat(2).some(Number.isNaN);
  }

  /** Where a fixed value holds. A point or a line stands for the nodes nearest to it. */
  sites(): Int32Array {
    if (!this.isSound) return NOTHING.sites;
    if (this.points || this.lines) return sortedUnion([this.support("faces").sites]);
    return this.unlessEmpty(this.site.grid.sitesAt(this.nodes()), "node");
  }

  nodes(): Int32Array {
    if (!this.isSound) return NOTHING.sites;
    if (this.numbered) return this.numbered.nodes;
    if (!this.points && !this.lines) return this.site.selector.nodes(this.region);
    return sortedUnion(
      this.support("faces").pieces.map(({ nodes, weights }) => nodes.filter((_, i) => weights[i] > 0)),
    );
  }

  outline(): Piece[] {
    return this.points || this.lines || this.numbered ? [] : this.site.selector.faces(this.region);
  }

  cells(): Int32Array {
    if (!this.isSound) return NOTHING.sites;
    if (this.numbered) return this.unlessEmpty(this.numbered.cells, "whole element");
    const holding = this.points ? this.locations().map(({ location }) => location) : this.lines && this.linePieces();
    const cells = holding ? sortedUnion([holding.map(({ cell }) => cell)]) : this.site.selector.cells(this.region);
    return this.unlessEmpty(cells, "element (an element counts by its centre)");
  }

  /** The outline's faces or the top surface, whichever of the `wanted` the region holds first; or else its nodes. */
  support(...wanted: ("faces" | "surface")[]): Support {
    if (!this.isSound) return NOTHING;
    if (this.points)
      return this.supportOf(
        "points",
        this.locations().map((found) => this.nearestNode(found)),
      );
    if (this.lines) return this.supportOf("line", this.linePieces());
    for (const kind of this.numbered ? [] : wanted) {
      const pieces = this.site.selector[kind](this.region);
      if (pieces.length > 0) return this.supportOf(kind, pieces);
    }
    const sites = this.sites();
    return { ...NOTHING, sites, weights: new Float64Array(sites.length).fill(1) };
  }

  /** Turns lengths on a 2D mesh into areas: by each cell's entry in `breadths`, or by a face's own way round the axis. */
  widened({ kind, pieces }: Support, breadths: Float64Array): Support {
    const { x, geometry } = this.site.mesh;
    const widen = ({ cell, nodes, weights }: Piece): Piece => {
      const radius =
        weights.reduce((sum, weight, i) => sum + weight * x[nodes[i]], 0) /
        weights.reduce((sum, weight) => sum + weight);
      const breadth = geometry === "axisymmetric" && radius > 0 ? 2 * Math.PI * radius : breadths[cell];
      return { cell, nodes, weights: weights.map((weight) => weight * breadth) };
    };
    return this.supportOf(kind, pieces.map(widen));
  }

  private supportOf(kind: Support["kind"], pieces: readonly Piece[]): Support {
    const { grid } = this.site;
    const weighted = collect((add) => {
      for (const piece of pieces) {
        if (kind !== "points") grid.share(piece, add);
        else {
          const { cell, nodes, weights } = piece;
          addScaled(grid.intake({ cell, nodes: Int32Array.from(nodes), weights: Float64Array.from(weights) }), 1, add);
        }
      }
    });
    this.unlessEmpty(weighted.sites, "part of the mesh");
    return { kind, pieces, ...weighted };
  }

  private linePieces(): Piece[] {
    const { mesh, selector } = this.site;
    const inRegion = new Set(selector.nodes(this.region));
    return linePieces(mesh, this.lines ?? [], () => selector.surface(this.region)).map((piece) => ({
      ...piece,
      weights: piece.weights.map((weight, i) => (inRegion.has(piece.nodes[i]) ? weight : 0)),
    }));
  }

  private locations(): { location: Location; point: Point; path: Path }[] {
    return (this.points ?? []).flatMap((point, index) => {
      const path = [...this.path, "points", index];
      const location = locateOrReject(this.reader, this.site, path, point);
      return location ? { location, point, path } : [];
    });
  }

  private nearestNode({ location, point, path }: { location: Location; point: Point; path: Path }): Piece {
    const { mesh } = this.site;
    const corners = Array.from(location.nodes, (node) => nodePoint(mesh, node));
    const distances = corners.map((corner) => Math.hypot(...corner.map((value, axis) => value - point[axis])));
    const nearest = distances.indexOf(Math.min(...distances));
    if (distances[nearest] > lengthTolerance(mesh))
      this.reader.source.warn(
        path,
        `no node lies there, so the nearest is used: ${describePoint(mesh, corners[nearest])}`,
      );
    return {
      cell: location.cell,
      nodes: [...location.nodes],
      weights: corners.map((_, corner) => Number(corner === nearest)),
    };
  }

  private readRange(axis: Axis, ends: PlaceEntry["x"]): Interval | undefined {
    if (ends === undefined) return undefined;
    const path = [...this.path, axis];
    const axes = axesOf(this.site.mesh.geometry);
    if (!axes.includes(axis)) this.reader.source.reject(path, `this mesh has no ${axis}`, `Use ${axes.join(" and ")}.`);
    const values = [ends].flat().map((end) => this.reader.number(path, end, { dimension: DIMENSIONS.length }));
    return [Math.min(...values), Math.max(...values)];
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
  const ranges = AXES.map((axis) => entry[axis] !== undefined && `${axis} = ${[entry[axis]].flat().join(" to ")}`);
  const spots = entry.points?.map((point) => `(${point.join(", ")})`) ?? [];
  const shapes = (["polygon", "line"] as const).map((key) => {
    const shape = entry[key];
    return shape && (Array.isArray(shape) || !shape.file ? `a ${key}` : `${key} in ${shape.file}`);
  });
  return [entry.side, entry.group, ...ranges, ...spots, ...shapes, describeNumbered(entry)]
    .filter((part) => part)
    .join(", ");
}
