import { listAt, listCount, range, sortedUnion } from "../../numerics/index-lists.js";
import {
  AXES,
  type Axis,
  axesOf,
  type Box,
  boundingBox,
  cellCount,
  centre,
  lengthTolerance,
  type Mesh,
  nodePoint,
  type Point,
} from "./mesh.js";
import { cellFinder, type Faces, outlineFaces, outwardNormal } from "./outline.js";
import { type Piece, sharesWithin, type Window } from "./pieces.js";
import { type Point2, polygonTest } from "./polygon-test.js";

const SIDES: Readonly<Record<string, readonly [Axis, end: 0 | 1]>> = {
  left: ["x", 0],
  right: ["x", 1],
  front: ["y", 0],
  back: ["y", 1],
  bottom: ["z", 0],
  top: ["z", 1],
};

/** The places that meet every condition stated. */
export interface Region extends Partial<Box> {
  /** A side, "outline", or a group of the mesh. A group wins over a side of the same name. */
  readonly name?: string;
  /** Rings in the mesh's first two axes. */
  readonly polygon?: readonly (readonly Point2[])[];
}

interface Face {
  readonly cell: number;
  readonly nodes: Int32Array;
}

function* asFaces(mesh: Mesh, cells: Iterable<number>): Iterable<Face> {
  for (const cell of cells) yield { cell, nodes: listAt(mesh.cells, cell) };
}

/** Picks the nodes, cells and faces of a region. */
export class RegionSelector {
  private readonly box: Box;
  private readonly tolerance: number;
  private foundOutline: Face[] | undefined;

  constructor(private readonly mesh: Mesh) {
    this.box = boundingBox(mesh);
    this.tolerance = lengthTolerance(mesh);
  }

  /** The names that a region may have. The top and the bottom of a plan are its whole area. */
  names(): string[] {
    const sides = Object.keys(SIDES).filter(
      (side) => SIDES[side][0] === "z" || axesOf(this.mesh.geometry).includes(SIDES[side][0]),
    );
    return [...new Set([...sides, "outline", ...this.mesh.groups.keys()])];
  }

  /** Whether a name stands for faces or lines, not for cells. */
  isEdge(name: string | undefined): boolean {
    return name !== undefined && !this.isWholePlan(name) && !this.mesh.groups.get(name)?.cells.length;
  }

  nodes(region: Region): Int32Array {
    const contains = this.test(region);
    return this.namedNodes(region.name).filter((node) => contains(nodePoint(this.mesh, node)));
  }

  /** By their centres. A side stands for the cells that touch it. */
  cells(region: Region): Int32Array {
    const contains = this.test(region);
    return this.namedCells(region.name).filter((cell) => contains(centre(this.mesh, cell)));
  }

  /** The parts of the named faces, or of the outline, within the region. */
  faces(region: Region): Piece[] {
    return this.piecesOf(this.namedFaces(region.name), this.window(region));
  }

  /** What rain falls on within the region, measured as seen from above. */
  surface(region: Region): Piece[] {
    const { mesh } = this;
    const window = { ...this.window(region), fromAbove: true };
    if (mesh.geometry !== "plan") {
      const looksUp = ({ nodes }: Face): boolean => this.isEdge(region.name) || outwardNormal(mesh, nodes)[2] > 0;
      return this.piecesOf(this.namedFaces(region.name).filter(looksUp), window);
    }
    const cells = this.isEdge(region.name) ? [] : this.namedCells(region.name);
    return this.piecesOf(asFaces(mesh, cells), window);
  }

  private isWholePlan(name: string): boolean {
    return this.mesh.geometry === "plan" && !this.mesh.groups.has(name) && SIDES[name]?.[0] === "z";
  }

  private namedNodes(name: string | undefined): Int32Array {
    if (name === undefined || this.isWholePlan(name)) return range(0, this.mesh.x.length);
    return this.mesh.groups.get(name)?.nodes ?? sortedUnion(this.namedFaces(name).map(({ nodes }) => nodes));
  }

  private namedCells(name: string | undefined): Int32Array {
    const { mesh } = this;
    const all = range(0, cellCount(mesh));
    if (!this.isEdge(name)) return mesh.groups.get(name ?? "")?.cells ?? all;
    const nodes = new Set(this.namedNodes(name));
    return all.filter((cell) => listAt(mesh.cells, cell).some((node) => nodes.has(node)));
  }

  private namedFaces(name: string | undefined): Face[] {
    const { mesh } = this;
    const group = name === undefined ? undefined : mesh.groups.get(name);
    if (group && listCount(group.faces) > 0) {
      const find = cellFinder(mesh);
      const faces = Array.from(range(0, listCount(group.faces)), (face) => listAt(group.faces, face));
      return faces.map((nodes) => ({ nodes, cell: find(nodes) })).filter(({ cell }) => cell >= 0);
    }
    if (group) {
      const cells = new Set(group.cells);
      return this.outline().filter(({ cell }) => cells.has(cell));
    }
    if (name === undefined || name === "outline") return this.outline();
    return this.isWholePlan(name) ? [] : this.outline().filter((face) => this.liesOn(face, SIDES[name]));
  }

  private liesOn({ nodes }: Face, [axis, end]: readonly [Axis, 0 | 1]): boolean {
    return nodes.every((node) => Math.abs(this.mesh[axis][node] - this.box[axis][end]) <= this.tolerance);
  }

  /** Periodic sides are no part of it. */
  private outline(): Face[] {
    if (this.foundOutline) return this.foundOutline;
    const { mesh } = this;
    const isPeriodic = (axis: Axis): boolean =>
      mesh.twins?.some((twin, node) => Math.abs(mesh[axis][twin] - mesh[axis][node]) > this.tolerance) ?? false;
    const joined = Object.values(SIDES).filter(([axis]) => isPeriodic(axis));
    const faces: Faces = outlineFaces(mesh);
    const all = Array.from(faces.cells, (cell, face) => ({ cell, nodes: listAt(faces, face) }));
    this.foundOutline = all.filter((face) => !joined.some((side) => this.liesOn(face, side)));
    return this.foundOutline;
  }

  private piecesOf(faces: Iterable<Face>, window: Window): Piece[] {
    const pieces: Piece[] = [];
    for (const face of faces) {
      const nodes = new Array<number>(face.nodes.length);
      for (let i = 0; i < nodes.length; i++) nodes[i] = face.nodes[i];
      const weights = sharesWithin(this.mesh, nodes, window);
      if (weights.some((weight) => weight > 0)) pieces.push({ cell: face.cell, nodes, weights });
    }
    return pieces;
  }

  private window(region: Region): Window {
    const inPolygon = region.polygon && polygonTest(region.polygon, this.tolerance);
    const isUpright = axesOf(this.mesh.geometry)[1] === "z";
    return {
      ranges: region,
      tolerance: this.tolerance,
      holds: inPolygon && ((x, y, z) => inPolygon(x, isUpright ? z : y)),
    };
  }

  private test(region: Region): (point: Point) => boolean {
    const { holds, tolerance } = this.window(region);
    const ranges = AXES.map((axis) => region[axis]);
    return (point) =>
      ranges.every(
        (ends, axis) => !ends || (point[axis] >= ends[0] - tolerance && point[axis] <= ends[1] + tolerance),
      ) &&
      (holds?.(...point) ?? true);
  }
}
