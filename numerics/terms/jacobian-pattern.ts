import { transposeLists } from "../index-lists.js";
import type { Term } from "../problem.js";
import type { SparseMatrix } from "../sparse/matrix.js";

/** A matrix of zeros with room for the diagonal and for every derivative of the terms. */
export function emptyJacobian(terms: readonly Term[], size: number): SparseMatrix {
  const cellsOfRow = terms.map((term) => transposeLists(term.equations, size));
  const starts = new Int32Array(size + 1);
  const seenBy = new Int32Array(size).fill(-1);
  let indices = new Int32Array(16 * size);
  let count = 0;
  for (let row = 0; row < size; row++) {
    if (count + size > indices.length) {
      const larger = new Int32Array(2 * indices.length);
      larger.set(indices);
      indices = larger;
    }
    indices[count++] = row;
    seenBy[row] = row;
    for (let index = 0; index < terms.length; index++) {
      const { unknowns } = terms[index];
      const cells = cellsOfRow[index];
      for (let i = cells.starts[row]; i < cells.starts[row + 1]; i++) {
        const cell = cells.indices[i];
        for (let entry = unknowns.starts[cell]; entry < unknowns.starts[cell + 1]; entry++) {
          const column = unknowns.indices[entry];
          if (seenBy[column] === row) continue;
          seenBy[column] = row;
          indices[count++] = column;
        }
      }
    }
    indices.subarray(starts[row], count).sort();
    starts[row + 1] = count;
  }
  return { starts, indices: indices.slice(0, count), values: new Float64Array(count) };
}
