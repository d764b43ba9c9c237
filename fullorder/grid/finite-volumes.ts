import { type IndexLists, indexLists, listAt, range, sortedUnion, transposeLists } from "../../numerics/index-lists.js";
import { cellMeasures } from "../mesh/elements.js";
import type { Location } from "../mesh/locator.js";
import { axesOf, cellCount, centre, type Mesh, nodePoint } from "../mesh/mesh.js";
import { cellFinder } from "../mesh/outline.js";
import type { Piece } from "../mesh/pieces.js";
import {
  along,
  type CellTensors,
  type Conductances,
  collect,
  type Grid,
  type Pairs,
  type Positions,
  type Weighted,
} from "./grid.js";
import { nodeWeights } from "./node-weights.js";

/** An edge, anticlockwise in its `inner` cell. Its `outer` site is a cell, or on the outline the edge itself. */
interface Edge {
  readonly first: number;
  readonly second: number;
  readonly inner: number;
  readonly outer: number;
}

/**
 * Cell-centred finite volumes on triangles (Dey and Dhar 2020). The sites are the cells' centroids, then the midpoints
 * of the outline's edges, which store nothing and carry the boundary conditions. The gradient across an edge comes
 * from the two centroids, and that along it from its ends, whose values are interpolated.
 */
export class FiniteVolumes implements Grid {
  readonly positions: Positions;
  readonly pairs: Pairs;
  readonly measures: Float64Array;
  private readonly edges: Edge[] = [];
  /** By node, the edges on the outline that meet there. */
  private readonly rims: Edge[][];
  private readonly cellsAt: IndexLists;
  private readonly nodeValues: Weighted[];
  private readonly upward: "y" | "z";

  constructor(readonly mesh: Mesh) {
    const find = cellFinder(mesh);
    const points = Array.from(range(0, cellCount(mesh)), (cell) => centre(mesh, cell));
    this.rims = Array.from(mesh.x, () => []);
    for (let inner = 0; inner < cellCount(mesh); inner++) {
      const nodes = listAt(mesh.cells, inner);
      for (const [corner, first] of nodes.entries()) {
        const second = nodes[(corner + 1) % nodes.length];
        const neighbour = find([first, second], inner);
        const edge = { first, second, inner, outer: neighbour < 0 ? points.length : neighbour };
        if (edge.outer > inner) this.edges.push(edge);
        if (neighbour >= 0) continue;
        points.push(centre(mesh, 0, indexLists([[first, second]])));
        for (const node of [first, second]) this.rims[node].push(edge);
      }
    }
    const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
    const [from, to] = [
      Int32Array.from(this.edges, ({ inner }) => inner),
      Int32Array.from(this.edges, ({ outer }) => outer),
    ];
    this.positions = { x, y, z };
    this.pairs = { from, to, tail: from, tip: to, points: this.positions };
    this.measures = cellMeasures(mesh);
    this.upward = axesOf(mesh.geometry)[1] === "y" ? "y" : "z";
    this.cellsAt = transposeLists(mesh.cells, mesh.x.length);
    this.nodeValues = Array.from(mesh.x, (_, node) => {
      const cells = Array.from(listAt(this.cellsAt, node), (cell) => [cell, this.measures[cell]]);
      // On the outline the edges' own values are to prevail.
      const rims = this.rims[node].map(({ inner, outer }) => [outer, 1e6 * this.measures[inner]]);
      return nodeWeights([...cells, ...rims].map(([site, area]) => ({ site, area, ...this.offset(node, site) })));
    });
  }

  lump(density: Float64Array): Float64Array {
    return this.positions.x.map((_, site) => (site < density.length ? density[site] * this.measures[site] : 0));
  }

  /** Each half-cell gives a flux in terms of the value at the edge's midpoint. Equating the two eliminates that. */
  conductances(tensors: CellTensors): Conductances {
    const { mesh, upward } = this;
    const values = new Float64Array(this.edges.length);
    const rows = this.edges.map(({ first, second, inner, outer }, pair) => {
      const [du, dv] = [mesh.x[second] - mesh.x[first], mesh[upward][second] - mesh[upward][first]];
      const length = Math.hypot(du, dv);
      const [tu, tv] = [du / length, dv / length];
      let [resistance, skew] = [0, 0];
      for (const [side, cell] of this.cellsOfPair(pair).entries()) {
        const fromStart = this.offset(first, side === 0 ? inner : outer);
        const normal = Math.abs(fromStart.du * tv - fromStart.dv * tu);
        const tangential = (side === 0 ? 1 : -1) * (length / 2 - fromStart.du * tu - fromStart.dv * tv);
        const across = along(tensors, cell, [tv, -tu]);
        const oblique =
          (tensors[6 * cell] - tensors[6 * cell + 1]) * tu * tv + tensors[6 * cell + 3] * (tv * tv - tu * tu);
        resistance += normal / across;
        skew += tangential - (normal * oblique) / across;
      }
      values[pair] = length / resistance;
      const factor = Math.abs(skew) > 1e-12 * length ? skew / resistance : 0;
      return collect((add) => {
        this.addNodeValue(second, factor, add);
        this.addNodeValue(first, -factor, add);
      });
    });
    const cross = {
      ...indexLists(rows.map(({ sites }) => sites)),
      values: Float64Array.from(rows.flatMap(({ weights }) => [...weights])),
    };
    return { values, cross };
  }

  cellsOfPair(pair: number): number[] {
    const { inner, outer } = this.edges[pair];
    return outer < this.measures.length ? [inner, outer] : [inner];
  }

  share({ cell, nodes, weights }: Piece, add: (site: number, weight: number) => void): void {
    const rim =
      nodes.length === 2
        ? this.rims[nodes[0]].find(({ first, second }) => [first, second].includes(nodes[1]))
        : undefined;
    add(
      rim?.outer ?? cell,
      weights.reduce((sum, weight) => sum + weight),
    );
  }

  /** The edges and cells whose nodes are all chosen. A node in none of those takes one cell beside it. */
  sitesAt(nodes: Int32Array): Int32Array {
    const chosen = new Set(nodes);
    return sortedUnion(
      Array.from(nodes, (node) => {
        const cells = listAt(this.cellsAt, node);
        const rims = this.rims[node].filter(({ first, second }) => chosen.has(first) && chosen.has(second));
        const whole = cells.filter((cell) => listAt(this.mesh.cells, cell).every((other) => chosen.has(other)));
        if (rims.length > 0)
          return [...rims.map(({ outer }) => outer), ...whole.filter((cell) => !this.isCorner(cell))];
        return whole.length > 0 ? whole : [cells[0]];
      }),
    );
  }

  /** Linear in the third of the cell that holds the point, between the centroid and two nodes. */
  interpolation({ cell, nodes, weights }: Location): Weighted {
    const least = Math.max(0, Math.min(...weights));
    return collect((add) => {
      add(cell, 3 * least);
      for (const [i, node] of nodes.entries()) this.addNodeValue(node, weights[i] - least, add);
    });
  }

  /** A well on a node draws from the cells around it by the angle that each spans. */
  intake({ cell, nodes, weights }: Location): Weighted {
    const node = nodes[weights.findIndex((weight) => weight > 1 - 1e-6)];
    if (node === undefined) return collect((add) => add(cell, 1));
    const { mesh } = this;
    const sites = listAt(this.cellsAt, node).slice();
    const angles = Float64Array.from(sites, (site) => {
      const [a, b] = Array.from(
        listAt(mesh.cells, site).filter((other) => other !== node),
        (other) => nodePoint(mesh, other).map((value, axis) => value - nodePoint(mesh, node)[axis]),
      );
      return Math.atan2(2 * this.measures[site], a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
    });
    const total = angles.reduce((sum, angle) => sum + angle);
    return { sites, weights: angles.map((angle) => angle / total) };
  }

  atNodes(values: Float64Array): Float64Array {
    return Float64Array.from(this.nodeValues, ({ sites, weights }) =>
      weights.reduce((sum, weight, i) => sum + weight * values[sites[i]], 0),
    );
  }

  /** Whether all of a cell's nodes are on the outline, so that choosing the outline says nothing of the cell. */
  private isCorner(cell: number): boolean {
    return listAt(this.mesh.cells, cell).every((node) => this.rims[node].length > 0);
  }

  private addNodeValue(node: number, factor: number, add: (site: number, weight: number) => void): void {
    const { sites, weights } = this.nodeValues[node];
    for (let i = 0; i < sites.length; i++) add(sites[i], factor * weights[i]);
  }

  private offset(node: number, site: number): { du: number; dv: number } {
    const { mesh, positions, upward } = this;
    return { du: positions.x[site] - mesh.x[node], dv: positions[upward][site] - mesh[upward][node] };
  }
}
