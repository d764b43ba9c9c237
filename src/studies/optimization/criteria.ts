// An objective and its constraints as rows of numbers, each the better the lower it is.
import type { Constraint } from "../../model/constraints.js";
import type { Objective, OptimizationPlan } from "../../model/optimization.js";
import type { ResultFormula } from "../../model/result-formulas.js";
import { type Values, valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { Cube } from "../search/differences.js";
import type { Observe, Observed } from "../search/full-runs.js";
import type { Point } from "../search/trust-region.js";
import type { Evaluator, Program } from "./descent.js";
import type { Scales } from "./scales.js";
import { type Block, type Linearized, worstOf } from "./subproblem.js";

/** Values of the uncertain parameters, and the constraints that must hold at them. */
export interface Case {
  readonly values: Values;
  readonly constraints: readonly Constraint[];
}

export interface LimitBlock extends Block {
  readonly constraint: Constraint;
  /** Of its case. */
  readonly values: Values;
}

/**
 * In the present scenario, by how much each branch of a constraint is exceeded after each of its steps. An isochlor that
 * is absent breaks no limit, and gives −∞.
 */
export function gapsOf({ branches, steps }: Constraint, observed: Observed): number[] {
  const isAbsent = ({ observations }: ResultFormula, step: number): boolean =>
    observations.some((index) => Number.isNaN(observed[index][step]));
  return branches.flatMap(({ lesser, greater }) =>
    steps.map((step) =>
      isAbsent(lesser, step) || isAbsent(greater, step)
        ? -Infinity
        : lesser.at(observed, step) - greater.at(observed, step),
    ),
  );
}

/** In the present scenario, the values of which the objective is the worst. They are negated if it is maximised. */
function costsOf({ branches, isMaximized, when }: Objective, times: Float64Array, observed: Observed): number[] {
  const last = times.length - 1;
  return branches.flatMap((formula) => {
    const at = (step: number): number => (isMaximized ? -1 : 1) * formula.at(observed, step);
    if (when === "end" || last === 0 || !formula.dependsOnTime) return at(last);
    if (when === "worst") return Array.from(times.keys(), at);
    return times.reduce((sum, time, step) => sum + at(step) * (time - (times[step - 1] ?? 0)), 0) / times[last];
  });
}

/** A point holds the observations of each case in turn. The objective is that of the first. */
export class Criteria implements Program {
  readonly objective: readonly Block[];
  readonly limits: readonly LimitBlock[];
  readonly cube: Cube;
  private readonly known: WeakMap<Observed, Float64Array> = new WeakMap();

  constructor(
    private readonly setup: Setup,
    readonly plan: OptimizationPlan,
    readonly cases: readonly Case[],
    readonly scales: Scales,
  ) {
    this.cube = new Cube(setup, plan.decisions);
    let end = 0;
    const block = (length: number): Block => {
      end += length;
      return { start: end - length, end };
    };
    const { branches, when } = plan.objective;
    const { length } = setup.schedule.times;
    this.objective = branches.map(({ dependsOnTime }) => block(when === "worst" && dependsOnTime ? length : 1));
    this.limits = cases.flatMap(({ values, constraints }) =>
      constraints.flatMap((constraint) =>
        constraint.branches.map(() => ({ ...block(constraint.steps.length), constraint, values })),
      ),
    );
  }

  get tolerance(): number {
    return this.scales.precision;
  }

  negligible(objective: number): number {
    return this.scales.precision * Math.max(1e-3, Math.min(1, Math.abs(objective)));
  }

  /** Selects a case's scenario at a point, so that formulas can be read, and gives its observations. */
  select({ place, observed }: Point, index: number): Observed {
    const { setup } = this;
    const { length } = setup.observations;
    setup.scenario.select({ ...setup.values, ...this.cases[index].values, ...valuesAt(this.plan.decisions, place) });
    return observed.slice(index * length, (index + 1) * length);
  }

  /** In model units. */
  unscaled(point: Point): Float64Array {
    const rows =
      this.known.get(point.observed) ??
      Float64Array.from([
        ...costsOf(this.plan.objective, this.setup.schedule.times, this.select(point, 0)),
        ...this.cases.flatMap(({ constraints }, index) => {
          const observed = this.select(point, index);
          return constraints.flatMap((constraint) => gapsOf(constraint, observed));
        }),
      ]);
    this.known.set(point.observed, rows);
    return rows;
  }

  /** The first row that has no value, or −1. */
  undefinedRow(point: Point): number {
    const first = this.objective[this.objective.length - 1].end;
    return this.unscaled(point).findIndex((value, row) => !(value < Infinity) || (row < first && value === -Infinity));
  }

  values(point: Point): Float64Array {
    return this.scaled(this.unscaled(point), true);
  }

  /** The objective in model units, negated if it is maximised. */
  cost(point: Point): number {
    return worstOf(this.unscaled(point), this.objective);
  }

  keepsLimits(point: Point): boolean {
    return this.undefinedRow(point) < 0 && worstOf(this.values(point), this.limits, 0) <= this.tolerance;
  }

  evaluator(observe: Observe): Evaluator {
    return {
      point: async (place) => {
        const [point] = await this.cube.points(observe, [place]);
        return point && this.undefinedRow(point) < 0 ? point : undefined;
      },
      linearize: (point) => this.linearize(observe, point),
    };
  }

  private async linearize(observe: Observe, point: Point): Promise<Linearized> {
    const own = this.unscaled(point);
    const slopes = await this.cube.slopes(observe, point, (other) =>
      this.unscaled(other).map((value, row) => (value === -Infinity || own[row] === -Infinity ? 0 : value - own[row])),
    );
    this.scales.fit(this.objective, this.limits, { values: own, slopes }, ({ bound, steps }) =>
      bound.at(this.select(point, 0), steps[steps.length - 1]),
    );
    return { place: point.place, values: this.values(point), slopes: slopes.map((slope) => this.scaled(slope, false)) };
  }

  private scaled(unscaled: Float64Array, hasMargins: boolean): Float64Array {
    const { scales } = this;
    const rows = unscaled.map((value) => value / scales.objective);
    for (const { start, end, constraint } of this.limits) {
      const [size, margin] = [scales.size(constraint), hasMargins ? scales.margin(constraint) : 0];
      for (let row = start; row < end; row++) rows[row] = unscaled[row] / size + margin;
    }
    return rows;
  }
}
