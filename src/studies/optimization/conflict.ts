import type { Constraint } from "../../model/constraints.js";
import { around } from "../search/trust-region.js";
import type { Criteria } from "./criteria.js";
import { type Linearized, type Solver, type Step, worstOf } from "./subproblem.js";

// A lesser pressure on the end of a range is round-off.
const LEAST_PRESSURE = 1e-6;

export interface Conflict {
  /** They cannot all hold, and without any one of them the rest could. */
  readonly constraints: readonly Constraint[];
  /** The decisions whose ranges take part, with the end that does. */
  readonly ranges: readonly { readonly axis: number; readonly end: "lower" | "upper" }[];
}

/**
 * The deletion filter: a constraint is left out if the others still cannot hold without it. It works on the `rows` at the
 * point of least violation, so it is exact for a linear problem.
 */
export function conflictOf({ limits, tolerance }: Criteria, rows: Linearized, solve: Solver): Conflict {
  const blocksOf = (constraints: readonly Constraint[]): typeof limits =>
    limits.filter(({ constraint }) => constraints.includes(constraint));
  const impasse = (constraints: readonly Constraint[]): Step | undefined => {
    const step = solve(rows, { lowered: blocksOf(constraints), floor: 0, box: around(rows.place, 1) });
    return step && step.least > tolerance ? step : undefined;
  };
  const excess = (constraint: Constraint): number => worstOf(rows.values, blocksOf([constraint]));
  let constraints = [...new Set(limits.map(({ constraint }) => constraint))];
  let step = impasse(constraints);
  // Where a curved constraint is nearest to holding, its slopes promise what it cannot keep.
  if (!step) return { constraints: constraints.filter((each) => excess(each) > tolerance), ranges: [] };
  for (const constraint of constraints.toSorted((a, b) => excess(a) - excess(b))) {
    const others = constraints.filter((each) => each !== constraint);
    const still = others.length > 0 && impasse(others);
    if (still) [constraints, step] = [others, still];
  }
  const ranges = step.pressures.flatMap((pressure, axis) =>
    Math.abs(pressure) > LEAST_PRESSURE ? ({ axis, end: pressure > 0 ? "lower" : "upper" } as const) : [],
  );
  return { constraints, ranges };
}
