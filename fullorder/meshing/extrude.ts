import { type IndexLists, indexLists, listAt, listCount, range } from "../../numerics/index-lists.js";
import { cellCount, type Group, type Mesh } from "../mesh/mesh.js";

export interface Layer {
  readonly name?: string;
  /** Its elevation at each node of the plan. */
  readonly bottom: Float64Array;
  /** How many cells of equal height it is thick. */
  readonly cells: number;
}

const NO_FACES = indexLists([]);

/**
 * Stacks prisms and hexahedra on a plan. `layers` run downwards from `top`. Nodes and cells are numbered level by
 * level from the bottom up, as in a box, and within a level as in the plan.
 */
export function extrude(plan: Mesh, top: Float64Array, layers: readonly Layer[]): Mesh {
  const width = plan.x.length;
  const slabs = layers.reduce((sum, { cells }) => sum + cells, 0);
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(width * (slabs + 1)));
  for (let level = 0; level <= slabs; level++) {
    x.set(plan.x, level * width);
    y.set(plan.y, level * width);
  }

  const groups = new Map<string, Group>();
  for (const [name, group] of plan.groups) {
    groups.set(name, {
      cells: repeated(group.cells, slabs, cellCount(plan)),
      faces: stacked(group.faces, slabs, width, true),
      nodes: repeated(group.nodes, slabs + 1, width),
    });
  }
  for (const [name, level] of Object.entries({ top: slabs, bottom: 0 })) {
    const faces = { starts: plan.cells.starts, indices: plan.cells.indices.map((node) => node + level * width) };
    groups.set(name, { cells: new Int32Array(), faces, nodes: range(level * width, (level + 1) * width) });
  }

  z.set(top, slabs * width);
  let upper = slabs;
  for (const { name, bottom, cells } of layers) {
    const lower = upper - cells;
    for (let step = 0; step < cells; step++) {
      for (let node = 0; node < width; node++)
        z[(lower + step) * width + node] = bottom[node] + ((z[upper * width + node] - bottom[node]) * step) / cells;
    }
    if (name !== undefined) {
      const members = range(lower * cellCount(plan), upper * cellCount(plan));
      groups.set(name, { cells: members, faces: NO_FACES, nodes: range(lower * width, (upper + 1) * width) });
    }
    upper = lower;
  }
  const twins = plan.twins && { twins: repeated(plan.twins, slabs + 1, width) };
  return { geometry: "volume", x, y, z, cells: stacked(plan.cells, slabs, width, false), groups, ...twins };
}

function repeated(indices: Int32Array, times: number, stride: number): Int32Array {
  const { length } = indices;
  return new Int32Array(times * length).map((_, at) => indices[at % length] + Math.floor(at / length) * stride);
}

/** Each list with its copy one level up, for every slab. A face runs back along its upper edge. */
function stacked(lists: IndexLists, slabs: number, width: number, isFace: boolean): IndexLists {
  const count = listCount(lists);
  const starts = new Int32Array(slabs * count + 1);
  const indices = new Int32Array(2 * slabs * lists.indices.length);
  for (let slab = 0, entry = 0; slab < slabs; slab++) {
    for (let list = 0; list < count; list++) {
      const nodes = listAt(lists, list);
      for (const node of nodes) indices[entry++] = node + slab * width;
      for (const node of isFace ? nodes.toReversed() : nodes) indices[entry++] = node + (slab + 1) * width;
      starts[slab * count + list + 1] = entry;
    }
  }
  return { starts, indices };
}
