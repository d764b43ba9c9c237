import { type IndexLists, listAt, range, sortedUnion, transposeLists } from "../../numerics/index-lists.js";
import { entryOf } from "../../numerics/sparse/matrix.js";
import { Element } from "../mesh/elements.js";
import type { Location } from "../mesh/locator.js";
import { cellCount, type Mesh } from "../mesh/mesh.js";
import type { Piece } from "../mesh/pieces.js";
import {
  type CellTensors,
  type Conductances,
  collect,
  type Grid,
  type Pairs,
  type Positions,
  type Weighted,
} from "./grid.js";

export const MOST_PAIRS = 28;

/**
 * First-order finite elements with lumped storage. The sites are the nodes. A stiffness matrix is symmetric and its
 * rows sum to 0, so it is exactly a network with conductance −Aᵢⱼ between nodes i and j.
 */
export class FiniteElements implements Grid {
  readonly positions: Positions;
  readonly pairs: Pairs;
  readonly measures: Float64Array;
  /** Periodic twins share a site. */
  readonly siteOf: Int32Array;
  private readonly shares: Float64Array;
  private readonly cellsAt: IndexLists;
  /** For each node, the later nodes that share a cell with it. An entry's place is its pair's number. */
  private readonly later: IndexLists;

  constructor(readonly mesh: Mesh) {
    const { cells, twins } = mesh;
    const nodes = range(0, mesh.x.length);
    const own = twins ? nodes.filter((node) => twins[node] === node) : nodes;
    const siteOf = nodes.slice();
    for (let site = 0; site < own.length; site++) siteOf[own[site]] = site;
    this.siteOf = twins ? twins.map((twin) => siteOf[twin]) : siteOf;
    const [x, y, z] = [mesh.x, mesh.y, mesh.z].map((axis) =>
      twins ? Float64Array.from(own, (node) => axis[node]) : axis,
    );
    this.positions = { x, y, z };

    const element = new Element(mesh);
    this.measures = new Float64Array(cellCount(mesh));
    this.shares = new Float64Array(cells.indices.length);
    for (let cell = 0; cell < this.measures.length; cell++) {
      this.measures[cell] = element.load(cell).measure;
      for (let i = 0; i < element.count; i++) this.shares[cells.starts[cell] + i] = element.shares[i];
    }

    this.cellsAt = transposeLists(cells, nodes.length);
    this.later = laterNeighbours(cells, this.cellsAt);
    const tip = this.later.indices;
    const tail = new Int32Array(tip.length);
    for (let node = 0; node < nodes.length; node++)
      tail.fill(node, this.later.starts[node], this.later.starts[node + 1]);
    const [from, to] = [tail, tip].map((ends) => (twins ? ends.map((node) => this.siteOf[node]) : ends));
    this.pairs = { from, to, tail, tip, points: mesh };
  }

  lump(density: Float64Array): Float64Array {
    const { starts, indices } = this.mesh.cells;
    const { siteOf, shares } = this;
    const totals = new Float64Array(this.positions.x.length);
    for (let cell = 0; cell < density.length; cell++) {
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++)
        totals[siteOf[indices[entry]]] += density[cell] * shares[entry];
    }
    return totals;
  }

  /** Writes the numbers of a cell's pairs, in the order of Element.conductances, and counts them. */
  pairsOf(cell: number, out: Int32Array): number {
    const { starts, indices } = this.mesh.cells;
    let count = 0;
    for (let i = starts[cell]; i < starts[cell + 1]; i++) {
      for (let j = i + 1; j < starts[cell + 1]; j++)
        out[count++] = entryOf(this.later, Math.min(indices[i], indices[j]), Math.max(indices[i], indices[j]));
    }
    return count;
  }

  conductances(tensors: CellTensors): Conductances {
    const element = new Element(this.mesh);
    const values = new Float64Array(this.pairs.from.length);
    const [local, pairs] = [new Float64Array(MOST_PAIRS), new Int32Array(MOST_PAIRS)];
    for (let cell = 0; cell < this.measures.length; cell++) {
      if (
        tensors[6 * cell] === 0 &&
        tensors[6 * cell + 1] === 0 &&
        tensors[6 * cell + 2] === 0 &&
        tensors[6 * cell + 3] === 0
      )
        continue;
      element.load(cell).conductances(tensors, 6 * cell, local);
      for (let k = 0, count = this.pairsOf(cell, pairs); k < count; k++) values[pairs[k]] += local[k];
    }
    return { values };
  }

  cellsOfPair(pair: number): number[] {
    const { tail, tip } = this.pairs;
    return [...listAt(this.cellsAt, tail[pair])].filter((cell) => listAt(this.mesh.cells, cell).includes(tip[pair]));
  }

  share({ nodes, weights }: Piece, add: (site: number, weight: number) => void): void {
    for (let i = 0; i < nodes.length; i++) add(this.siteOf[nodes[i]], weights[i]);
  }

  sitesAt(nodes: Int32Array): Int32Array {
    return sortedUnion([nodes.map((node) => this.siteOf[node])]);
  }

  interpolation(location: Location): Weighted {
    const weights = location.weights.map((weight) => (Math.abs(weight) < 1e-9 ? 0 : weight));
    const total = weights.reduce((sum, weight) => sum + weight);
    return collect((add) => {
      for (const [i, node] of location.nodes.entries()) add(this.siteOf[node], weights[i] / total);
    });
  }

  intake(location: Location): Weighted {
    return this.interpolation(location);
  }

  atNodes(values: Float64Array): Float64Array {
    return this.mesh.twins
      ? Float64Array.from(this.siteOf, (site) => values[site])
      : values.subarray(0, this.siteOf.length);
  }
}

function laterNeighbours(cells: IndexLists, cellsAt: IndexLists): IndexLists {
  const count = cellsAt.starts.length - 1;
  const starts = new Int32Array(count + 1);
  const seenBy = new Int32Array(count).fill(-1);
  const found: number[] = [];
  for (let node = 0; node < count; node++) {
    for (let at = cellsAt.starts[node]; at < cellsAt.starts[node + 1]; at++) {
      const cell = cellsAt.indices[at];
      for (let entry = cells.starts[cell]; entry < cells.starts[cell + 1]; entry++) {
        const other = cells.indices[entry];
        if (other <= node || seenBy[other] === node) continue;
        seenBy[other] = node;
        // An insertion keeps the short list ascending.
        let place = found.push(other) - 1;
        for (; place > starts[node] && found[place - 1] > other; place--) found[place] = found[place - 1];
        found[place] = other;
      }
    }
    starts[node + 1] = found.length;
  }
  return { starts, indices: Int32Array.from(found) };
}
