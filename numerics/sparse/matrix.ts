import { type IndexLists, listCount } from "../index-lists.js";

/** Compressed rows: list i holds the columns of row i, ascending. */
export interface SparseMatrix extends IndexLists {
  readonly values: Float64Array;
}

/** Where entry (row, column), which the pattern must hold, is stored. */
export function entryOf({ starts, indices }: IndexLists, row: number, column: number): number {
  let low = starts[row];
  let high = starts[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (indices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const rows = listCount(matrix);
  const starts = new Int32Array(rows + 1);
  const indices = new Int32Array(matrix.values.length);
  const values = new Float64Array(matrix.values.length);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      if (matrix.values[entry] === 0) continue;
      indices[count] = matrix.indices[entry];
      values[count++] = matrix.values[entry];
    }
    starts[row + 1] = count;
  }
  return { starts, indices: indices.slice(0, count), values: values.slice(0, count) };
}

/** The graph of A + Aᵀ among the chosen unknowns, without loops. `place` gives each one's new number, or −1. */
export function adjacency(
  pattern: IndexLists,
  transposed: IndexLists,
  unknowns: Int32Array,
  place: Int32Array,
): IndexLists {
  const starts = new Int32Array(unknowns.length + 1);
  const indices = new Int32Array(2 * pattern.indices.length);
  const seenBy = new Int32Array(unknowns.length).fill(-1);
  let count = 0;
  for (let vertex = 0; vertex < unknowns.length; vertex++) {
    seenBy[vertex] = vertex;
    for (const lists of [pattern, transposed]) {
      for (let entry = lists.starts[unknowns[vertex]]; entry < lists.starts[unknowns[vertex] + 1]; entry++) {
        const neighbour = place[lists.indices[entry]];
        if (neighbour < 0 || seenBy[neighbour] === vertex) continue;
        seenBy[neighbour] = vertex;
        indices[count++] = neighbour;
      }
    }
    starts[vertex + 1] = count;
  }
  return { starts, indices: indices.slice(0, count) };
}
