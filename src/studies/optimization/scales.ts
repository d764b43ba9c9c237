import type { Constraint } from "../../model/constraints.js";
import type { Setup } from "../../model/setup.js";
import type { Block } from "./subproblem.js";

// In shares of a scale.
const [LINEAR_PRECISION, FINEST_PRECISION, COARSEST_PRECISION] = [1e-6, 2e-4, 2e-3];
// How much a run's results may wander, in multiples of its solver's tolerance.
const SOLVER_NOISE = 100;
const LEAST_SHARE = 1e-3;

/** What counts as large for the objective and for each constraint. The first slopes settle it for the whole study. */
export class Scales {
  objective = 1;
  private sizes: Map<Constraint, number> | undefined;

  constructor(
    private readonly setup: Setup,
    /** Whether a response matrix gives the observations. Linear equations make that likely, until a run refutes it. */
    public isLinear: boolean,
  ) {}

  get precision(): number {
    const noise = Math.min(COARSEST_PRECISION, SOLVER_NOISE * this.setup.solver.tolerance);
    return this.isLinear ? LINEAR_PRECISION : Math.max(FINEST_PRECISION, noise);
  }

  size(constraint: Constraint): number {
    return this.sizes?.get(constraint) ?? 1;
  }

  /** The search aims this far inside a limit, so that a point within `precision` of its aim still keeps the limit. */
  margin({ isEquality, subject }: Constraint): number {
    return isEquality || subject.observations.length === 0 ? 0 : this.precision;
  }

  /** Whether a constraint holds where it is exceeded by `gap`. */
  allows(constraint: Constraint, gap: number): boolean {
    return gap / this.size(constraint) + this.margin(constraint) <= this.precision;
  }

  /**
   * A scale is how much the decisions can change a row. A constraint's is at most its `limit`, so that a well is kept to
   * a share of the salinity that it may have, and not of the sea's.
   */
  fit(
    objective: readonly Block[],
    limits: readonly (Block & { readonly constraint: Constraint })[],
    { values, slopes }: { readonly values: Float64Array; readonly slopes: readonly Float64Array[] },
    limit: (constraint: Constraint) => number,
  ): void {
    if (this.sizes) return;
    const largest = (blocks: readonly Block[], of: (row: number) => number): number =>
      blocks.reduce(
        (most, { start, end }) =>
          values.subarray(start, end).reduce((more, _, i) => Math.max(more, of(start + i)), most),
        0,
      );
    const swing = (row: number): number => slopes.reduce((sum, slope) => sum + Math.abs(slope[row]), 0);
    const size = (row: number): number => (values[row] > -Infinity ? Math.abs(values[row]) : 0);
    // At a smooth optimum the slopes vanish, and say nothing of the scale.
    this.objective = Math.max(largest(objective, swing), LEAST_SHARE * largest(objective, size)) || 1;
    this.sizes = new Map(
      limits.map(({ constraint }) => {
        const own = limits.filter((each) => each.constraint === constraint);
        const change = Math.max(largest(own, swing), largest(own, size));
        const level = Math.abs(limit(constraint)) || change;
        return [constraint, Math.max(LEAST_SHARE * change, Math.min(level, change)) || level || 1];
      }),
    );
  }
}
