/** Solves with the rows and columns of a matrix that belong to a chosen set of unknowns. */
export interface LinearSolver {
  /** Roughly how many solves one factorisation is worth. A count, never a timing, so that runs repeat exactly. */
  readonly factorCost: number;
  /** The multiplications that it has made so far, those of a factorisation counted at their lower cost. */
  readonly work?: number;
  /** Whether it solves the present matrix by sweeps, and holds no factors. */
  readonly isIterative?: boolean;
  /** Whether its last solve gave no numbers, because an iteration did not converge. */
  readonly hasStalled?: boolean;
  /** Factorises the matrix's present values. Returns −1, or an unknown at which it is singular. */
  factor(): number;
  /** Reads and writes the chosen unknowns only. */
  solve(rightSide: Float64Array, solution: Float64Array): void;
}
