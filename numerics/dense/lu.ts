import { createArena } from "../arena.js";
import type { LinearSolver } from "../linear-solver.js";

/**
 * LU with partial pivoting, of a row-major square matrix with `size` rows. The factors are turned into the inverse:
 * Newton solves many times with each, and one product is several times faster than two triangular sweeps.
 */
export function denseLu(
  matrix: Float64Array,
  size: number,
  unknowns: Int32Array,
  factorCost: number = 2 + unknowns.length / 6,
): LinearSolver {
  const n = unknowns.length;
  const { kernels, lu, inverse, pivots, b, x } = createArena("A dense factorisation", {
    lu: n * n,
    inverse: n * n,
    pivots: new Int32Array(n),
    b: n,
    x: n,
  });
  const [inverseAddress, bAddress, xAddress] = [inverse.byteOffset, b.byteOffset, x.byteOffset];
  return {
    factorCost,
    factor(): number {
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < n; i++) lu[i + j * n] = matrix[unknowns[i] * size + unknowns[j]];
      }
      const failure = kernels.luFactor(n, lu.byteOffset, n, pivots.byteOffset);
      if (failure) return unknowns[failure - 1];
      kernels.luInvert(n, lu.byteOffset, n, pivots.byteOffset, inverseAddress);
      return -1;
    },
    solve(rightSide: Float64Array, solution: Float64Array): void {
      for (let i = 0; i < n; i++) {
        b[i] = rightSide[unknowns[i]];
        x[i] = 0;
      }
      kernels.gemv(n, n, 1, inverseAddress, n, bAddress, xAddress);
      for (let i = 0; i < n; i++) solution[unknowns[i]] = x[i];
    },
  };
}
