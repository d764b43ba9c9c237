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
import { addScaled, nodeWeights } from "./node-weights.js";

// How much more an edge of the outline counts than a cell in the value of a node, so that boundary values prevail.
const RIM_WEIGHT = 1e4;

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
  /** By site. */
  private readonly pairsAt: IndexLists;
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
    this.pairsAt = transposeLists(indexLists(this.edges.map(({ inner, outer }) => [inner, outer])), points.length);
    this.nodeValues = Array.from(mesh.x, (_, node) => this.valueFrom(node, this.sitesAround(node)));
  }

  lump(density: Float64Array): Float64Array {
    return this.positions.x.map((_, site) => (site < density.length ? density[site] * this.measures[site] : 0));
  }

  /** Each half-cell gives a flux in terms of the value at the edge's midpoint. Equating the two eliminates that. */
  conductances(tensors: CellTensors, openness?: Float64Array): Conductances {
    const { mesh, upward } = this;
    const isOpen = (pair: number): boolean => (openness?.[pair] ?? 1) === 1;
    const walled = new Set(this.edges.flatMap(({ first, second }, pair) => (isOpen(pair) ? [] : [first, second])));
    const endValue = (node: number, cell: number): Weighted =>
      walled.has(node) ? this.valueFrom(node, this.sitesBeside(node, cell, isOpen)) : this.nodeValues[node];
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
        addScaled(endValue(second, inner), factor, add);
        addScaled(endValue(first, inner), -factor, add);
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
      for (const [i, node] of nodes.entries()) addScaled(this.nodeValues[node], weights[i] - least, add);
    });
  }

  /**
   * A well on an edge draws from the cells on both sides, and one on a node from those around it, by the angle that
   * each spans. On an upright side of a section it draws from that side's edges.
   */
  intake({ nodes, weights }: Location): Weighted {
    const { mesh } = this;
    const [node, ...others] = nodes.filter((_, i) => weights[i] > 1e-6);
    const sites = listAt(this.cellsAt, node).filter((cell) =>
      others.every((other) => listAt(mesh.cells, cell).includes(other)),
    );
    if (others.length > 0)
      return inProportion(
        sites,
        Float64Array.from(sites, () => 1),
      );
    const upright = this.rims[node].filter(({ first, second }) => mesh.x[first] === mesh.x[second]);
    if (this.upward === "z" && upright.length > 0)
      return inProportion(
        Int32Array.from(upright, ({ outer }) => outer),
        Float64Array.from(upright, ({ first, second }) => Math.abs(mesh.z[first] - mesh.z[second])),
      );
    const angles = Float64Array.from(sites, (site) => {
      const [a, b] = Array.from(
        listAt(mesh.cells, site).filter((other) => other !== node),
        (other) => nodePoint(mesh, other).map((value, axis) => value - nodePoint(mesh, node)[axis]),
      );
      return Math.atan2(2 * this.measures[site], a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
    });
    return inProportion(sites, angles);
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

  private sitesAround(node: number): number[] {
    return [...listAt(this.cellsAt, node), ...this.rims[node].map(({ outer }) => outer)];
  }

  /** The head jumps at a wall, so a node there has a value for each side: from its sites on that side, and theirs. */
  private sitesBeside(node: number, cell: number, isOpen: (pair: number) => boolean): number[] {
    const around = this.sitesAround(node);
    const reached = new Set([cell]);
    for (const site of reached) {
      if (!around.includes(site)) continue;
      for (const pair of listAt(this.pairsAt, site).filter(isOpen))
        reached.add(this.edges[pair].inner).add(this.edges[pair].outer);
    }
    return [...reached];
  }

  private valueFrom(node: number, sites: readonly number[]): Weighted {
    return nodeWeights(
      sites.map((site) => {
        const { inner } = this.edges[listAt(this.pairsAt, site)[0]];
        const weight = this.rims[node].some(({ outer }) => outer === site) ? RIM_WEIGHT : 1;
        return { site, area: this.measures[site] ?? weight * this.measures[inner], ...this.offset(node, site) };
      }),
    );
  }

  private offset(node: number, site: number): { du: number; dv: number } {
    const { mesh, positions, upward } = this;
    return { du: positions.x[site] - mesh.x[node], dv: positions[upward][site] - mesh[upward][node] };
  }
}

function inProportion(sites: Int32Array, sizes: Float64Array): Weighted {
  const total = sizes.reduce((sum, size) => sum + size);
  return { sites, weights: sizes.map((size) => size / total) };
}
