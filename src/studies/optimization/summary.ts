import { probabilityInterval } from "../../../numerics/sampling/distributions.js";
import type { Constraint } from "../../model/constraints.js";
import { valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { listed } from "../../wording.js";
import type { Effort } from "../study.js";
import { gapsOf } from "./criteria.js";
import type { Optimum } from "./optimum.js";

// In multiples of the search's precision.
const BINDING_DISTANCE = 5;

/** Where a constraint comes nearest to its limit, or is furthest past it, on the full model. */
export interface ConstraintResult {
  readonly name: string;
  readonly value: number;
  readonly limit: number;
  readonly time: number;
  readonly holds: boolean;
  /** Whether it is at its limit. */
  readonly binding: boolean;
  /** What the objective would gain for each unit by which the limit is eased. */
  readonly shadowPrice: number;
  /** The values of the uncertain parameters at which this is so, for a constraint with a reliability. */
  readonly sample?: Readonly<Record<string, number>>;
}

/** The share of the samples in which some constraints hold together, with its 95% interval. */
export interface ReliabilityResult {
  readonly name: string;
  readonly required: number;
  readonly achieved: number;
  readonly low: number;
  readonly high: number;
  readonly samples: number;
  /** How many of them are full runs. */
  readonly confirmed: number;
}

/** Every figure is the full model's, except a reliability and a shadow price. */
export interface OptimizationSummary extends Effort {
  /** The decisions. If no feasible ones were found, those that break the constraints least. */
  readonly parameters: Readonly<Record<string, number>>;
  readonly objective: number;
  readonly feasible: boolean;
  readonly converged: boolean;
  /** Whether a response matrix gave the observations. */
  readonly linear: boolean;
  readonly constraints: readonly ConstraintResult[];
  readonly reliabilities: readonly ReliabilityResult[];
  /** Constraints that cannot hold together, and the ends of ranges that take part. */
  readonly conflict?: {
    readonly constraints: readonly string[];
    readonly ranges: Readonly<Record<string, "lower" | "upper">>;
  };
  /** At the last time. */
  readonly observations: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** @internal */
export function summarize(
  setup: Setup,
  optimum: Optimum,
  effort: Effort,
  warnings: readonly string[],
): OptimizationSummary {
  const { criteria, found, assessment, conflict } = optimum;
  const { decisions, constraints, objective } = criteria.plan;
  const samples = assessment?.samples ?? [];
  const atEnds = decisions.filter((_, axis) => found.best.place[axis] === 1).map(({ name }) => name);
  const failed = samples.filter(({ gaps }) => [...gaps.values()].includes(Infinity)).length;
  return {
    parameters: valuesAt(decisions, found.best.place),
    objective: (objective.isMaximized ? -1 : 1) * criteria.cost(found.best),
    feasible: optimum.isFeasible,
    converged: optimum.isConverged,
    linear: criteria.scales.isLinear,
    constraints: constraints.map((constraint) => resultOf(setup, optimum, constraint)),
    reliabilities: (assessment?.verdicts ?? []).map(({ requirement: { name, reliability }, held }) => {
      const [low, high] = probabilityInterval(held, samples.length);
      const confirmed = samples.filter(({ isFull }) => isFull).length;
      return {
        name,
        required: reliability,
        achieved: held / samples.length,
        low,
        high,
        samples: samples.length,
        confirmed,
      };
    }),
    conflict: conflict && {
      constraints: conflict.constraints.map(({ name }) => name),
      ranges: Object.fromEntries(conflict.ranges.map(({ axis, end }) => [decisions[axis].name, end])),
    },
    observations: Object.fromEntries(
      setup.observations.map(({ name }, k) => [name, found.best.observed[k].at(-1) ?? 0]),
    ),
    ...effort,
    warnings: [
      ...warnings,
      ...(optimum.isFeasible && atEnds.length > 0
        ? [`The optimum has ${listed(atEnds)} at the top of the range. A wider range may allow a better one.`]
        : []),
      ...(failed > 0
        ? [`${failed} of ${samples.length} samples failed, and count as breaking their constraints.`]
        : []),
    ],
  };
}

/**
 * The case, and the place among its steps, where a constraint is worst.
 * @internal
 */
export function worstCase(
  { criteria, found }: Optimum,
  constraint: Constraint,
): { index: number; row: number; gap: number } {
  const worsts = criteria.cases.flatMap(({ constraints }, index) => {
    if (!constraints.includes(constraint)) return [];
    const gaps = gapsOf(constraint, criteria.select(found.best, index));
    const row = gaps.reduce((worst, gap, each) => (gap > gaps[worst] ? each : worst), 0);
    return { index, row, gap: gaps[row] };
  });
  return worsts.reduce((worst, each) => (each.gap > worst.gap ? each : worst));
}

function resultOf({ schedule }: Setup, optimum: Optimum, constraint: Constraint): ConstraintResult {
  const { criteria, found } = optimum;
  const { scales } = criteria;
  const { name, subject, bound, steps } = constraint;
  const { index, row, gap } = worstCase(optimum, constraint);
  const [observed, step] = [criteria.select(found.best, index), steps[row % steps.length]];
  const blocks = criteria.limits.filter((block) => block.constraint === constraint);
  const price = [...found.multipliers].reduce(
    (sum, [each, multiplier]) =>
      blocks.some(({ start, end }) => each >= start && each < end) ? sum + multiplier : sum,
    0,
  );
  const isNear = Math.abs(gap) <= BINDING_DISTANCE * scales.precision * scales.size(constraint);
  const binding = isNear || (found.isFeasible && found.isConverged && price > 0);
  return {
    name,
    value: subject.at(observed, step),
    limit: bound.at(observed, step),
    time: schedule.times[step],
    holds: scales.allows(constraint, gap),
    binding,
    shadowPrice: binding && found.isFeasible ? (price * scales.objective) / scales.size(constraint) : 0,
    sample: index > 0 ? criteria.cases[index].values : undefined,
  };
}
