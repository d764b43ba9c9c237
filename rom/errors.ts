import { type Field, fieldStarts } from "../numerics/problem.js";

// A field whose range is below this share of its scale is constant, and its errors are relative to the scale.
const CONSTANT = 1e-8;

/** How far one field of a surrogate is from the full model's, over the nodes. */
export interface FieldErrors {
  /** The largest RMSE at any step, over the range of the full model's field in the whole run. */
  readonly nrmse: number;
  readonly finalRmse: number;
  readonly maxAbsolute: number;
  /** ‖error‖₂ / ‖full‖₂ at the last step, and its mean over the steps. */
  readonly finalRelative: number;
  readonly meanRelative: number;
}

interface Running {
  readonly rmse: number[];
  low: number;
  high: number;
  maxAbsolute: number;
  lastRelative: number;
  relativeSum: number;
}

/** Compares two runs step by step, keeping one number per field and step. */
export class ErrorTracker {
  private readonly starts: number[];
  private readonly running: Running[];

  constructor(
    private readonly fields: readonly Field[],
    initial: Float64Array,
  ) {
    this.starts = fieldStarts(fields);
    this.running = fields.map((_, field) => {
      const values = initial.subarray(this.starts[field], this.starts[field + 1]);
      const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
      return { rmse: [], low, high, maxAbsolute: 0, lastRelative: 0, relativeSum: 0 };
    });
  }

  add(full: Float64Array, reduced: Float64Array): void {
    for (const [field, running] of this.running.entries()) {
      const [first, end] = [this.starts[field], this.starts[field + 1]];
      let { low, high, maxAbsolute } = running;
      let errorSquares = 0;
      let fullSquares = 0;
      for (let i = first; i < end; i++) {
        const error = Math.abs(reduced[i] - full[i]);
        errorSquares += error * error;
        fullSquares += full[i] * full[i];
        maxAbsolute = Math.max(maxAbsolute, error);
        if (full[i] < low) low = full[i];
        if (full[i] > high) high = full[i];
      }
      const rmse = Math.sqrt(errorSquares / (end - first));
      const relative = rmse / orScale(Math.sqrt(fullSquares / (end - first)), this.fields[field].scale);
      running.rmse.push(rmse);
      Object.assign(running, {
        low,
        high,
        maxAbsolute,
        lastRelative: relative,
        relativeSum: running.relativeSum + relative,
      });
    }
  }

  /** The RMSE at each step over the field's range. */
  series(field: number): Float64Array {
    const { rmse, low, high } = this.running[field];
    const range = orScale(high - low, this.fields[field].scale);
    return Float64Array.from(rmse, (value) => value / range);
  }

  errors(): FieldErrors[] {
    return this.running.map(({ rmse, maxAbsolute, lastRelative, relativeSum }, field) => ({
      nrmse: this.series(field).reduce((a, b) => Math.max(a, b), 0),
      finalRmse: rmse.at(-1) ?? 0,
      maxAbsolute,
      finalRelative: lastRelative,
      meanRelative: relativeSum / (rmse.length || 1),
    }));
  }
}

/** The size of a field or of its range, unless that is next to nothing. */
export function orScale(size: number, scale: number): number {
  return size > CONSTANT * scale ? size : scale;
}
