// Smoothed aggregation (Vaněk, Mandel and Brezina 1996).
import { listCount } from "../index-lists.js";
import { entryOf, type SparseMatrix } from "../sparse/matrix.js";
import { RowBuilder } from "./algebra.js";
import { mirrorOf } from "./upwinding.js";

const DAMPING = 2 / 3;

export interface Prolongation extends SparseMatrix {
  readonly columns: number;
}

/**
 * From a value per aggregate to one per row. A link is strong if −aᵢⱼ ≥ `threshold`·√(aᵢᵢ·aⱼⱼ). A row without one belongs
 * to no aggregate, since the smoother alone settles it.
 */
export function prolongationOf(matrix: SparseMatrix, threshold: number): Prolongation {
  const { starts, indices, values } = matrix;
  const size = listCount(matrix);
  const diagonal = new Float64Array(size).map((_, row) => values[entryOf(matrix, row, row)]);
  const isStrong = new Uint8Array(values.length);
  for (let row = 0; row < size; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const value = values[entry];
      const least = threshold * threshold * Math.abs(diagonal[row] * diagonal[indices[entry]]);
      isStrong[entry] = value * diagonal[row] < 0 && value * value >= least ? 1 : 0;
    }
  }
  const { owners, count } = aggregates(matrix, isStrong);
  const builder = new RowBuilder(size, count, 3 * size);
  for (let row = 0; row < size; builder.endRow(), row++) {
    if (owners[row] < 0) continue;
    let [lumped, strong, skew] = [0, 0, 0];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (!isStrong[entry]) lumped += values[entry];
      else {
        strong -= values[entry];
        skew += Math.abs(values[entry] - mirrorOf(matrix, row, entry));
      }
    }
    // Smoothing along an advective link would make the coarse equations unstable.
    const damping = strong === 0 ? 0 : DAMPING * Math.max(0, 1 - skew / Math.abs(strong));
    const pivot = lumped / strong > 1 ? lumped : strong;
    builder.add(owners[row], 1 - damping);
    for (let entry = starts[row]; damping > 0 && entry < starts[row + 1]; entry++)
      if (isStrong[entry] && owners[indices[entry]] >= 0)
        builder.add(owners[indices[entry]], (-damping * values[entry]) / pivot);
  }
  return { ...builder.finish(), columns: count };
}

/** A row whose strong neighbours are all free founds an aggregate with them. The others join their strongest neighbour's. */
function aggregates(matrix: SparseMatrix, isStrong: Uint8Array): { owners: Int32Array; count: number } {
  const { starts, indices, values } = matrix;
  const founded = new Int32Array(listCount(matrix)).fill(-1);
  let count = 0;
  for (let row = 0; row < founded.length; row++) {
    let [links, isFree] = [0, founded[row] < 0];
    for (let entry = starts[row]; isFree && entry < starts[row + 1]; entry++) {
      links += isStrong[entry];
      isFree = !isStrong[entry] || founded[indices[entry]] < 0;
    }
    if (!isFree || links === 0) continue;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (isStrong[entry]) founded[indices[entry]] = count;
    founded[row] = count++;
  }
  const owners = founded.slice();
  for (let row = 0; row < founded.length; row++) {
    for (let entry = starts[row], strongest = 0; founded[row] < 0 && entry < starts[row + 1]; entry++) {
      if (!isStrong[entry] || founded[indices[entry]] < 0 || Math.abs(values[entry]) <= strongest) continue;
      strongest = Math.abs(values[entry]);
      owners[row] = founded[indices[entry]];
    }
  }
  return { owners, count };
}
