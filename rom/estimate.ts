import { columnsOf } from "../numerics/dense/matrix.js";
import { sortedUnion } from "../numerics/index-lists.js";
import { fieldStarts, type Problem } from "../numerics/problem.js";
import { ConvergenceError } from "../numerics/solve/settings.js";
import { spreadSteps } from "../numerics/solve/steps.js";
import { type StepperSettings, TimeStepper } from "../numerics/solve/time-stepper.js";
import { BasisRows } from "./basis-rows.js";
import { orScale } from "./errors.js";
import { type Reduction, reducedSystem } from "./reduced-system.js";
import { coefficientStarts } from "./trial-space.js";
import { truncated } from "./truncation.js";

const COARSE_SHARE = 0.7;
const COARSE_TOLERANCE = 1e-7;
const CHECKS = 40;
const SENTINEL_MODES = 12;

/** The steps at which the two surrogates are compared, crowded early. */
export function checkedSteps(count: number): number[] {
  return spreadSteps(count, CHECKS, 2);
}

/**
 * The hierarchical estimate: the gap between a surrogate and one with fewer modes, as an NRMSE. It needs no mesh.
 * It is no bound, and says nothing of what both lack, so training scales it against true errors.
 */
export class GapEstimator {
  readonly steps: readonly number[];
  private readonly coarse: TimeStepper;
  /** For each coefficient, its place in the coarse surrogate, or −1. */
  private readonly places: number[];
  private readonly starts: number[];
  /** The field's range is read where the offset and the leading modes have their extremes. */
  private readonly sentinels: BasisRows;
  private readonly sentinelFields: Int32Array;

  constructor(
    private readonly problem: Problem,
    reduction: Reduction,
    private readonly times: Float64Array,
    settings: StepperSettings,
  ) {
    const { space } = reduction;
    const counts = space.fields.map(({ modes }) => Math.floor(COARSE_SHARE * modes.columns));
    const tolerance = Math.max(settings.tolerance, COARSE_TOLERANCE);
    this.coarse = new TimeStepper(reducedSystem({ ...problem, outputs: [] }, truncated(reduction, counts)), {
      ...settings,
      tolerance,
      coupling: "newton",
    });
    let next = 0;
    this.places = space.fields.flatMap(({ modes, lifting }, field) =>
      Array.from({ length: modes.columns + lifting.columns }, (_, j) =>
        j < counts[field] || j >= modes.columns ? next++ : -1,
      ),
    );
    this.starts = coefficientStarts(space);
    this.steps = checkedSteps(times.length);

    const firsts = fieldStarts(problem.fields);
    const rows = sortedUnion(
      space.fields.map(({ modes, lifting }, field) => {
        const vectors = [
          space.offset.subarray(firsts[field], firsts[field + 1]),
          ...columnsOf(lifting),
          ...columnsOf(modes).slice(0, SENTINEL_MODES),
        ];
        return vectors.flatMap((vector) =>
          [1, -1].map(
            (sign) =>
              firsts[field] + vector.reduce((best, value, i) => (sign * value > sign * vector[best] ? i : best), 0),
          ),
        );
      }),
    );
    this.sentinels = new BasisRows(space, rows);
    this.sentinelFields = rows.map((row) => firsts.findLastIndex((first) => first <= row));
  }

  /** Per field, from the surrogate's coefficients at `steps`. It is infinite if the coarse surrogate fails. */
  gaps(states: readonly Float64Array[]): number[] {
    const { coarse, places, starts, times } = this;
    const fields = this.problem.fields.map(({ scale }) => ({ scale, gap: 0, low: Infinity, high: -Infinity }));
    try {
      coarse.start();
      const start = Float64Array.from(places, (place) => coarse.state[place] ?? 0);
      for (const state of times[0] > 0 ? [start, ...states] : states) {
        for (const [row, value] of this.sentinels.expand(state).entries()) {
          const field = fields[this.sentinelFields[row]];
          [field.low, field.high] = [Math.min(field.low, value), Math.max(field.high, value)];
        }
      }
      for (let check = 0, step = 0; check < states.length; check++) {
        for (; step <= this.steps[check]; step++) coarse.advanceTo(times[step]);
        for (const [index, field] of fields.entries()) {
          let squares = 0;
          for (let j = starts[index]; j < starts[index + 1]; j++)
            squares += (states[check][j] - (coarse.state[places[j]] ?? 0)) ** 2;
          field.gap = Math.max(field.gap, Math.sqrt(squares));
        }
      }
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      return fields.map(() => Infinity);
    }
    return fields.map(({ scale, gap, low, high }) => gap / orScale(high - low, scale));
  }
}
