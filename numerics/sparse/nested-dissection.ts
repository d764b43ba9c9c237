import { type IndexLists, listCount, range } from "../index-lists.js";

// Parts this small are eliminated as one dense block.
const LEAF_SIZE = 8;
// Neither side of a cut may hold less than this share, which bounds the depth of the tree.
const SMALLEST_SHARE = 0.15;

/** A separator or a leaf. It eliminates the next `pivots` vertices of the order, after its children. */
export interface Front {
  readonly pivots: number;
  readonly children: readonly number[];
}

export interface Dissection {
  readonly order: Int32Array;
  /** Children come before their parent. */
  readonly fronts: readonly Front[];
}

interface Cut {
  readonly axis: number;
  readonly at: number;
  readonly cost: number;
}

const LOW_SIDE = 0;
const HIGH_SIDE = 1;
const SEPARATOR = 2;

/**
 * Nested dissection (George 1973) by sweeps. Along each axis every possible cut is priced in one pass, at
 * |separator| / (|one side|·|other side|), and the cheapest is taken; so cuts avoid the refined parts of a mesh.
 */
export function nestedDissection(graph: IndexLists, axes: readonly Float64Array[]): Dissection {
  const count = listCount(graph);
  const { starts, indices } = graph;
  // Each part occupies the same stretch of every one of these lists, and stays sorted in it.
  const sorted = axes.map((axis) => range(0, count).sort((a, b) => axis[a] - axis[b] || a - b));
  const ranks = sorted.map(() => new Int32Array(count));
  const reaches = sorted.map(() => new Int32Array(count));
  const side = new Uint8Array(count);
  const scratch = new Int32Array(count + 2);
  const fronts: Front[] = [];

  function cheapestCut(axis: number, low: number, high: number): Cut {
    const vertices = sorted[axis];
    const rank = ranks[axis];
    const reach = reaches[axis];
    for (let i = low; i < high; i++) rank[vertices[i]] = i;
    // A vertex is in the separator of every cut between itself and its farthest neighbour.
    const leaving = scratch.fill(0, low, high + 1);
    let separator = 0;
    let cost = Number.POSITIVE_INFINITY;
    let at = -1;
    for (let i = low; i < high; i++) {
      const vertex = vertices[i];
      let farthest = i;
      for (let entry = starts[vertex]; entry < starts[vertex + 1]; entry++) {
        if (rank[indices[entry]] > farthest) farthest = rank[indices[entry]];
      }
      reach[vertex] = farthest;
      leaving[farthest]++;
      separator += 1 - leaving[i];
      const below = i + 1 - low - separator;
      const above = high - i - 1;
      if (Math.min(below, above) < SMALLEST_SHARE * (high - low) || separator / (below * above) >= cost) continue;
      cost = separator / (below * above);
      at = i + 1;
    }
    return { axis, at, cost };
  }

  /** Regroups the part as low side, high side, separator, and returns where the last two begin. */
  function applyCut({ axis, at }: Cut, low: number, high: number): [number, number] {
    let separator = 0;
    for (let i = low; i < high; i++) {
      const vertex = sorted[axis][i];
      side[vertex] = i >= at ? HIGH_SIDE : reaches[axis][vertex] >= at ? SEPARATOR : LOW_SIDE;
      if (side[vertex] !== SEPARATOR) continue;
      separator++;
      for (const rank of ranks) rank[vertex] = -1;
    }
    for (const vertices of sorted) {
      const next = [low, at - separator, high - separator];
      for (let i = low; i < high; i++) scratch[next[side[vertices[i]]]++] = vertices[i];
      for (let i = low; i < high; i++) vertices[i] = scratch[i];
    }
    return [at - separator, high - separator];
  }

  function dissect(low: number, high: number): number {
    const cuts = high - low > LEAF_SIZE ? sorted.map((_, axis) => cheapestCut(axis, low, high)) : [];
    const best = cuts.filter((cut) => cut.at >= 0).sort((a, b) => a.cost - b.cost)[0];
    if (!best) return fronts.push({ pivots: high - low, children: [] }) - 1;
    const [middle, separator] = applyCut(best, low, high);
    const children = [dissect(low, middle), dissect(middle, separator)];
    return fronts.push({ pivots: high - separator, children }) - 1;
  }

  dissect(0, count);
  return { order: sorted[0], fronts };
}
