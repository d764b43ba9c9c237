import { createArena } from "../arena.js";
import type { IndexLists } from "../index-lists.js";
import { factorAt, type Term } from "../problem.js";
import { withoutZeros } from "../sparse/matrix.js";
import { CellLoop, termWeight } from "./cell-loop.js";

/** Constant and linear terms, assembled once. */
export interface AffineSum {
  /** The Jacobians of the storage and the flux terms, on the pattern that was given, without the scaled ones. */
  readonly storage: Float64Array;
  readonly flux: Float64Array;
  evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void;
}

/**
 * The sum is r(u₀) + A·(u − u₀), not r(0) + A·u: a head of 1400 m would otherwise cost four digits. Each of the `scaled`
 * terms, whose factors vary with time, keeps a matrix of its own.
 */
export function affineSum(
  terms: readonly Term[],
  scaled: readonly Term[],
  pattern: IndexLists,
  reference: Float64Array,
): AffineSum {
  const size = reference.length;
  const groups = [
    ...["storage", "flux"].map((role) => terms.filter((term) => term.role === role)),
    ...scaled.map((term) => [term]),
  ];
  const parts = groups.map((group, index) => {
    const isScaled = index >= 2;
    const matrix = { ...pattern, values: new Float64Array(pattern.indices.length) };
    const atReference = new Float64Array(size);
    for (const term of group) {
      const loop = new CellLoop(term);
      const factor = isScaled ? 1 : factorAt(term.factor, 0);
      loop.addResidual(reference, 0, factor, atReference);
      loop.addJacobian(reference, 0, factor, matrix);
    }
    return { onPattern: isScaled ? new Float64Array() : matrix.values, atReference, ...withoutZeros(matrix) };
  });
  const { kernels, starts, indices, values, constants, origin, change, sum } = createArena("The linear terms", {
    starts: parts.map((part) => part.starts),
    indices: parts.map((part) => part.indices),
    values: parts.map((part) => part.values),
    constants: parts.map((part) => part.atReference),
    origin: reference,
    change: size,
    sum: size,
  });
  const add = (part: number, weight: number): void => {
    if (weight === 0) return;
    kernels.axpy(size, weight, constants[part].byteOffset, sum.byteOffset);
    kernels.sparseProduct(
      size,
      weight,
      starts[part].byteOffset,
      indices[part].byteOffset,
      values[part].byteOffset,
      change.byteOffset,
      sum.byteOffset,
    );
  };
  return {
    storage: parts[0].onPattern,
    flux: parts[1].onPattern,
    evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void {
      change.set(state);
      kernels.axpy(size, -1, origin.byteOffset, change.byteOffset);
      sum.fill(0);
      add(0, storageWeight);
      add(1, fluxWeight);
      for (let k = 0; k < scaled.length; k++) add(2 + k, termWeight(scaled[k], time, storageWeight, fluxWeight));
      out.set(sum);
    },
  };
}
