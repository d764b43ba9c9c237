import { createArena } from "../arena.js";
import type { LinearSolver } from "../linear-solver.js";

export interface DenseSolver extends LinearSolver {
  /**
   * Broyden's update of the inverse, after which it maps `response` to `move`. Directions that are orthogonal to
   * `weighted` keep their solution.
   */
  learn(move: Float64Array, response: Float64Array, weighted: Float64Array): void;
}

// A secant that the inverse misses by more than this factor spans a switch, or is round-off.
const MOST_SURPRISE = 3;

/**
 * LU with partial pivoting, of a row-major square matrix with `size` rows. The factors are turned into the inverse:
 * Newton solves many times with each, and one product is several times faster than two triangular sweeps.
 */
export function denseLu(
  matrix: Float64Array,
  size: number,
  unknowns: Int32Array,
  factorCost: number = 2 + unknowns.length / 6,
): DenseSolver {
  const n = unknowns.length;
  const { kernels, lu, inverse, pivots, b, x, row } = createArena("A dense factorisation", {
    lu: n * n,
    inverse: n * n,
    pivots: new Int32Array(n),
    b: n,
    x: n,
    row: n,
  });
  const [inverseAddress, bAddress, xAddress] = [inverse.byteOffset, b.byteOffset, x.byteOffset];
  function multiply(rightSide: Float64Array): void {
    for (let i = 0; i < n; i++) {
      b[i] = rightSide[unknowns[i]];
      x[i] = 0;
    }
    kernels.gemv(n, n, 1, inverseAddress, n, bAddress, xAddress);
  }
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
      multiply(rightSide);
      for (let i = 0; i < n; i++) solution[unknowns[i]] = x[i];
    },
    learn(move: Float64Array, response: Float64Array, weighted: Float64Array): void {
      multiply(response);
      let [found, wanted] = [0, 0];
      for (let i = 0; i < n; i++) {
        b[i] = weighted[unknowns[i]];
        found += b[i] * x[i];
        wanted += b[i] * move[unknowns[i]];
        x[i] = move[unknowns[i]] - x[i];
      }
      if (!(found > wanted / MOST_SURPRISE && found < wanted * MOST_SURPRISE)) return;
      kernels.gemvTransposed(n, n, 1 / found, inverseAddress, n, bAddress, row.fill(0).byteOffset);
      for (let j = 0; j < n; j++) kernels.axpy(n, row[j], xAddress, inverseAddress + 8 * n * j);
    },
  };
}
