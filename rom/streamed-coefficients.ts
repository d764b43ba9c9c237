import { column, columnsOf, type Matrix, zeros } from "../numerics/dense/matrix.js";
import { multiply, multiplyTransposed } from "../numerics/dense/product.js";

/** One step of a streaming POD, in terms of the `known` modes from before it and the directions that it added. */
export interface Merge {
  readonly known: number;
  /** The new modes. */
  readonly modes: Matrix;
  /** The step's own snapshots. */
  readonly snapshots: Matrix;
}

/** Each snapshot's coefficients on the first `count` of the last modes, which are traced back through the merges. */
export function streamedCoefficients(merges: readonly Merge[], count: number): Float64Array[] {
  let wanted = zeros(merges[merges.length - 1].modes.columns, count);
  for (let j = 0; j < count; j++) column(wanted, j)[j] = 1;
  const blocks = merges.toReversed().map(({ known, modes, snapshots }) => {
    const traced = multiply(modes, wanted);
    wanted = zeros(known, count);
    for (let j = 0; j < count; j++) column(wanted, j).set(column(traced, j).subarray(0, known));
    return columnsOf(multiplyTransposed(traced, snapshots));
  });
  return blocks.reverse().flat();
}
