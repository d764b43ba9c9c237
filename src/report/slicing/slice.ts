import { type Axis, axesOf, cellCount, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { listAt, range } from "../../../numerics/index-lists.js";
import { edgeKey } from "../edges.js";

/**
 * Triangles through a mesh, to be drawn flat. Each vertex lies on a mesh edge, where every shape's field is linear,
 * so its value is exact: (1 − share)·value[from] + share·value[to]. At a node, `from` and `to` are the same.
 */
export interface Slice {
  /** What runs across and up the drawing. */
  readonly axes: readonly [Axis, Axis];
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly shares: Float64Array;
  /** Three vertices each. */
  readonly triangles: Int32Array;
  /** The mesh cell of each triangle. */
  readonly cells: Int32Array;
  /** The vertex on the edge between two nodes, or at a node that is named twice. */
  vertexOn(a: number, b: number): number | undefined;
}

/** A nodal field, or a coordinate, at the slice's vertices. */
export function sampleSlice({ from, to, shares }: Slice, nodal: Float64Array): Float64Array {
  const values = new Float64Array(shares.length);
  for (let i = 0; i < values.length; i++) values[i] = nodal[from[i]] + shares[i] * (nodal[to[i]] - nodal[from[i]]);
  return values;
}

/** Collects polygons, which share the vertices that they have in common. */
export class SliceBuilder {
  private readonly vertices = new Map<number, number>();
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly shares: number[] = [];
  private readonly triangles: number[] = [];
  private readonly cells: number[] = [];

  constructor(private readonly nodeCount: number) {}

  vertex(from: number, to: number = from, share: number = 0): number {
    const key = edgeKey(from, to, this.nodeCount);
    const known = this.vertices.get(key);
    if (known !== undefined) return known;
    this.vertices.set(key, this.from.length);
    this.to.push(to);
    this.shares.push(share);
    return this.from.push(from) - 1;
  }

  addPolygon(vertices: ArrayLike<number>, cell: number): void {
    for (let i = 2; i < vertices.length; i++) {
      this.triangles.push(vertices[0], vertices[i - 1], vertices[i]);
      this.cells.push(cell);
    }
  }

  build(axes: Slice["axes"]): Slice {
    const { vertices, nodeCount } = this;
    return {
      axes,
      from: Int32Array.from(this.from),
      to: Int32Array.from(this.to),
      shares: Float64Array.from(this.shares),
      triangles: Int32Array.from(this.triangles),
      cells: Int32Array.from(this.cells),
      vertexOn: (a, b) => vertices.get(edgeKey(a, b, nodeCount)),
    };
  }
}

/** A 2D mesh is its own slice, with its nodes as the vertices. */
export function wholeSlice(mesh: Mesh): Slice {
  const builder = new SliceBuilder(mesh.x.length);
  for (const node of range(0, mesh.x.length)) builder.vertex(node);
  for (let cell = 0; cell < cellCount(mesh); cell++) builder.addPolygon(listAt(mesh.cells, cell), cell);
  const [across, up] = axesOf(mesh.geometry);
  return builder.build([across, up]);
}
