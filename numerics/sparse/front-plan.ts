import { type IndexLists, indexLists, positionsOf, transposeLists } from "../index-lists.js";
import { graphAxes } from "./graph-axes.js";
import { adjacency, entryOf } from "./matrix.js";
import { type Dissection, nestedDissection } from "./nested-dissection.js";

// Below this, looking for cuts along the graph as well as the axes costs more than it saves.
const FEW_UNKNOWNS = 5000;

/** The symbolic factorisation, as the tables that assembly/multifrontal.ts reads. */
export interface FrontPlan {
  /** The matrix's row (and column) at each place in the elimination order. */
  readonly order: Int32Array;
  readonly frontCount: number;
  readonly fronts: Int32Array;
  /** The unknowns each front passes on: by place in the order, and by place in its parent's matrix. */
  readonly remaining: Int32Array;
  readonly inParent: Int32Array;
  /** Front by front, which entries of the matrix it takes and where it puts them. */
  readonly sources: Int32Array;
  readonly places: Int32Array;
  readonly largestFront: number;
  readonly factorSize: number;
  readonly stackSize: number;
  readonly multiplications: number;
}

/** Plans the elimination of `unknowns` from a square pattern; `positions` holds an array per axis, if any. */
export function planFronts(pattern: IndexLists, unknowns: Int32Array, positions: readonly Float64Array[]): FrontPlan {
  const size = pattern.starts.length - 1;
  const transposed = transposeLists(pattern, size);
  const graph = adjacency(pattern, transposed, unknowns, positionsOf(unknowns, size));
  const axes = positions.map((axis) => Float64Array.from(unknowns, (unknown) => axis[unknown]));
  const dissection = nestedDissection(
    graph,
    axes.length > 0 && unknowns.length < FEW_UNKNOWNS ? axes : [...axes, ...graphAxes(graph)],
  );
  const remaining = remainingUnknowns(graph, dissection);
  const order = dissection.order.map((vertex) => unknowns[vertex]);
  const place = positionsOf(order, size);

  const fronts: number[][] = [];
  const sources = new Int32Array(pattern.indices.length);
  const places = new Int32Array(pattern.indices.length);
  const inParent = new Int32Array(remaining.indices.length);
  const local = new Int32Array(unknowns.length);
  const totals = { largestFront: 0, factorSize: 0, stackSize: 0, multiplications: 0 };
  let first = 0;
  let entries = 0;
  let stack = 0;
  for (const [index, { pivots, children }] of dissection.fronts.entries()) {
    const start = remaining.starts[index];
    const passed = remaining.starts[index + 1] - start;
    const width = pivots + passed;
    for (let i = 0; i < pivots; i++) local[first + i] = i;
    for (let i = 0; i < passed; i++) local[remaining.indices[start + i]] = pivots + i;

    for (let pivot = 0; pivot < pivots; pivot++) {
      const unknown = order[first + pivot];
      for (let entry = pattern.starts[unknown]; entry < pattern.starts[unknown + 1]; entry++) {
        if (place[pattern.indices[entry]] < first) continue;
        sources[entries] = entry;
        places[entries++] = pivot + width * local[place[pattern.indices[entry]]];
      }
      for (let entry = transposed.starts[unknown]; entry < transposed.starts[unknown + 1]; entry++) {
        const row = transposed.indices[entry];
        if (place[row] < first + pivots) continue;
        sources[entries] = entryOf(pattern, row, unknown);
        places[entries++] = local[place[row]] + width * pivot;
      }
    }
    for (const [birth, child] of children.entries()) {
      for (let i = remaining.starts[child]; i < remaining.starts[child + 1]; i++)
        inParent[i] = local[remaining.indices[i]];
      fronts[child][5] = children[birth - 1] ?? -1;
      stack -= fronts[child][1] ** 2;
    }
    fronts.push([pivots, passed, start, entries, children.at(-1) ?? -1, -1]);
    stack += passed ** 2;
    first += pivots;
    totals.stackSize = Math.max(totals.stackSize, stack);
    totals.largestFront = Math.max(totals.largestFront, width);
    totals.factorSize += pivots * (width + passed);
    totals.multiplications += pivots * width ** 2;
  }
  return {
    order,
    frontCount: fronts.length,
    fronts: indexLists(fronts).indices,
    remaining: remaining.indices,
    inParent,
    sources: sources.slice(0, entries),
    places: places.slice(0, entries),
    ...totals,
  };
}

/** A front passes on the later neighbours of its pivots, and what its children passed on beyond those pivots. */
function remainingUnknowns(graph: IndexLists, { order, fronts }: Dissection): IndexLists {
  const place = positionsOf(order, order.length);
  const seenBy = new Int32Array(order.length).fill(-1);
  const lists: Int32Array[] = [];
  let end = 0;
  for (const [index, { pivots, children }] of fronts.entries()) {
    end += pivots;
    const found: number[] = [];
    const add = (unknown: number): void => {
      if (unknown < end || seenBy[unknown] === index) return;
      seenBy[unknown] = index;
      found.push(unknown);
    };
    for (let i = end - pivots; i < end; i++) {
      for (let entry = graph.starts[order[i]]; entry < graph.starts[order[i] + 1]; entry++)
        add(place[graph.indices[entry]]);
    }
    for (const child of children) for (let i = 0; i < lists[child].length; i++) add(lists[child][i]);
    lists.push(new Int32Array(found).sort());
  }
  return indexLists(lists);
}
