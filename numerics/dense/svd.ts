import { createArena } from "../arena.js";
import { range } from "../index-lists.js";
import type { Matrix } from "./matrix.js";

// Directions this much smaller than the largest are round-off.
const RANK_CUTOFF = 1e-14;

export interface Svd {
  /** Descending, down to the numerical rank. */
  readonly singularValues: Float64Array;
  /** The first `count` left singular vectors. */
  leftVectors(count: number): Matrix;
  /** For each column of the matrix, its products with those vectors: Σ·Vᵀ. */
  coefficients(count: number): Float64Array[];
}

/**
 * The SVD by pivoted QR, then Jacobi rotations J of Rᵀ: A·P = Q·R and Rᵀ·J = V·Σ give U = Q·J (Drmač and Veselić
 * 2008). `fill` writes the matrix, column after column, straight into the kernels' memory.
 */
export function svd(rows: number, columns: number, fill: (values: Float64Array) => void): Svd {
  const largest = Math.min(rows, columns);
  const { kernels, a, tau, lengths, order, triangle, rotations, vectors } = createArena(
    `The SVD of ${columns} snapshots of ${rows} values`,
    {
      a: rows * columns,
      tau: largest,
      lengths: columns,
      order: Float64Array.from(range(0, columns)),
      triangle: columns * largest,
      rotations: largest * largest,
      vectors: rows * largest,
    },
  );
  fill(a);
  const rank = kernels.pivotedQr(
    rows,
    columns,
    a.byteOffset,
    RANK_CUTOFF,
    tau.byteOffset,
    lengths.byteOffset,
    order.byteOffset,
  );
  for (let i = 0; i < rank; i++) {
    rotations[i + i * rank] = 1;
    for (let j = i; j < columns; j++) triangle[j + i * columns] = a[i + j * rows];
  }
  if (!kernels.jacobiSvd(columns, rank, triangle.byteOffset, rotations.byteOffset, lengths.byteOffset)) {
    throw new Error("The SVD did not converge");
  }
  const descending = range(0, rank).sort((p, q) => lengths[q] - lengths[p]);

  return {
    singularValues: Float64Array.from(descending, (j) => Math.sqrt(lengths[j])),
    coefficients(count: number): Float64Array[] {
      const all = new Array<Float64Array>(columns);
      for (const [place, column] of order.entries())
        all[column] = Float64Array.from(descending.subarray(0, count), (k) => triangle[place + k * columns]);
      return all;
    },
    leftVectors(count: number): Matrix {
      vectors.fill(0, 0, rows * count);
      for (let k = 0; k < count; k++) {
        vectors.set(rotations.subarray(descending[k] * rank, (descending[k] + 1) * rank), k * rows);
      }
      kernels.applyQ(rows, rank, a.byteOffset, tau.byteOffset, count, vectors.byteOffset);
      return { rows, columns: count, values: vectors.slice(0, rows * count) };
    },
  };
}
