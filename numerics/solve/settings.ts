export interface SolverSettings {
  /** "newton" solves all fields together, "picard" one after another until they agree. */
  readonly coupling: "newton" | "picard";
  /** The error that may remain in each field after a step: its root mean square over the field's scale. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** Whether a factorisation serves later iterations and steps, for as long as that is cheaper. */
  readonly reuseFactorization: boolean;
}

export const DEFAULT_SOLVER: SolverSettings = {
  coupling: "newton",
  tolerance: 1e-10,
  maxIterations: 60,
  reuseFactorization: true,
};

export interface SolverCounts {
  iterations: number;
  factorizations: number;
  /** Steps that failed and were retried as two halves. */
  halvings: number;
}

export type FailureReason = "singular" | "not finite" | "diverged" | "too slow";

export interface Failure {
  readonly reason: FailureReason;
  /** Where the trouble was greatest, as an index into the state. */
  readonly unknown: number;
}

/** The equations could not be solved beyond `time`. */
export class ConvergenceError extends Error {
  override readonly name: string = "ConvergenceError";

  constructor(
    readonly time: number,
    readonly failure: Failure,
  ) {
    super(`No convergence after time ${time} (${failure.reason}), at unknown ${failure.unknown}`);
  }
}
