import { Matrix } from "ml-matrix";
import { dot } from "../../../numerics/dense/vector.js";
import type { CalibrationPlan } from "../../model/calibration.js";
import { valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { Cube } from "../search/differences.js";
import type { Observe, Observed } from "../search/full-runs.js";
import type { Point } from "../search/trust-region.js";
import { interpolation } from "./interpolation.js";
import { type Penalty, penaltyOf } from "./penalties.js";

// Data without noise would be fitted for ever. A misfit of this share of their spread counts as none.
const FINEST_FIT = 1e-5;

/** Sums of squares about a point, to second order: |r + J·step|² = |r|² + 2·pull·step + step·curvature·step. */
export interface Quadratic {
  readonly curvature: Matrix;
  readonly pull: Matrix;
}

export interface Linearized {
  readonly data: Quadratic;
  readonly prior: Quadratic;
}

/** How badly a point fits the measurements and the priors. */
export class Misfit {
  readonly cube: Cube;
  private readonly penalty: Penalty;
  /** The model's counterpart of each measurement. */
  readonly simulated: (observed: Observed) => Float64Array;
  private readonly floor: number;

  constructor(
    setup: Setup,
    readonly plan: CalibrationPlan,
  ) {
    const { measurements } = plan;
    this.cube = new Cube(setup, plan.parameters);
    this.penalty = penaltyOf(setup, plan);
    this.simulated = interpolation(setup.schedule.times, measurements);
    const mean = measurements.reduce((sum, { value }) => sum + value, 0) / measurements.length;
    const spread = measurements.reduce((sum, { value, weight }) => sum + (weight * (value - mean)) ** 2, 0);
    this.floor = FINEST_FIT ** 2 * (spread || 1);
  }

  /** The weighted sums of squares. */
  squares(point: Point): { data: number; prior: number } {
    const residuals = this.residuals(point);
    const count = this.plan.measurements.length;
    const [data, prior] = [residuals.subarray(0, count), residuals.subarray(count)].map((part) => dot(part, part));
    return { data, prior };
  }

  /** −2 ln posterior. Noise of unknown size is integrated out, under Jeffreys' prior. */
  merit(point: Point | undefined): number {
    if (!point) return Infinity;
    const { data, prior } = this.squares(point);
    const merit = prior + (this.plan.isNoiseKnown ? data : this.plan.measurements.length * Math.log(data + this.floor));
    return Number.isNaN(merit) ? Infinity : merit;
  }

  /** The likeliest variance of a weighted residual. */
  variance(point: Point): number {
    return this.plan.isNoiseKnown ? 1 : (this.squares(point).data + this.floor) / this.plan.measurements.length;
  }

  async linearize(observe: Observe, point: Point): Promise<Linearized> {
    const slopes = await this.cube.slopes(observe, point, (moved) => this.residuals(moved));
    const residuals = this.residuals(point);
    const quadratic = (from: number, to?: number): Quadratic => {
      const columns = slopes.map((slope) => slope.subarray(from, to));
      return {
        curvature: new Matrix(columns.map((left) => columns.map((right) => dot(left, right)))),
        pull: Matrix.columnVector(columns.map((column) => dot(column, residuals.subarray(from, to)))),
      };
    };
    return { data: quadratic(0, this.plan.measurements.length), prior: quadratic(this.plan.measurements.length) };
  }

  /** Those of the data, and then those of the priors. */
  private residuals({ place, observed }: Point): Float64Array {
    const { measurements, parameters } = this.plan;
    const data = this.simulated(observed).map((value, i) => measurements[i].weight * (value - measurements[i].value));
    return Float64Array.from([...data, ...this.penalty(valuesAt(parameters, place))]);
  }
}

/** The two parts together, with the data's residuals of this `variance`. */
export function combined({ data, prior }: Linearized, variance: number): Quadratic {
  return {
    curvature: Matrix.div(data.curvature, variance).add(prior.curvature),
    pull: Matrix.div(data.pull, variance).add(prior.pull),
  };
}
