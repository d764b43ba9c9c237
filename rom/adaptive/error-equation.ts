import { added, dot, subtract } from "../../numerics/dense/vector.js";
import { fieldStarts } from "../../numerics/problem.js";
import { stepWeights } from "../../numerics/solve/schemes.js";
import type { Moment } from "../../numerics/solve/time-stepper.js";
import type { System } from "../../numerics/system.js";
import { evaluated, type FullOrder, type StepResidual } from "./full-order.js";
import { fieldNorms } from "./reduced-order.js";
import type { Meter } from "./work.js";

// The length of a finite difference, over a field's scale. It is short, since upwinded wells and boundaries have kinks.
const PROBE = 3e-8;
const MOST_ITERATIONS = 8;
const LEFT_OVER = 0.1;
// A field whose first correction is below this share of the largest, each over its scale, need not converge further.
const MINOR = 1e-2;

/** The estimate of the full solution less the run's own. Plain data. */
export interface ErrorState {
  readonly time: number;
  readonly error: Float64Array;
  /** What the error adds to the storage, with how that changed in the last step, and the length of that step. */
  readonly stored: Float64Array;
  readonly change: Float64Array;
  readonly length: number;
  /** The work of the iterations that fresh factors would have saved. */
  readonly excess: number;
}

export function noError(size: number): ErrorState {
  const zero = new Float64Array(size);
  return { time: 0, error: zero, stored: zero, change: zero, length: 0, excess: 0 };
}

/** J·direction, where J is the Jacobian of storageWeight·storage + fluxWeight·flux, and `base` that sum at `at`. */
export function derivative(
  system: System,
  at: Moment,
  base: Float64Array,
  direction: Float64Array,
  storageWeight: number,
  fluxWeight: number,
): Float64Array {
  const size = Math.max(...fieldNorms(system, direction).map((norm, field) => norm / system.fields[field].scale));
  if (size === 0) return new Float64Array(base.length);
  const length = PROBE / size;
  const result = evaluated(
    system,
    { time: at.time, state: added(at.state, length, direction) },
    storageWeight,
    fluxWeight,
  );
  for (let i = 0; i < result.length; i++) result[i] = (result[i] - base[i]) / length;
  return result;
}

/**
 * A state with residual R is off the full solution by e, where d/dt (M·e) + J·e = −R to first order. This follows e in
 * one BDF2 step from each check to the next, so it sees errors add up, cancel, wash out and grow. The steps are solved
 * roughly, by conjugate residuals (Eisenstat, Elman and Schultz 1983) on whatever factors the full model holds.
 */
export class ErrorEquation {
  private readonly starts: number[];

  constructor(
    private readonly full: FullOrder,
    private readonly meter: Meter,
  ) {
    this.starts = fieldStarts(full.system.fields);
  }

  /** After the run has moved from the state `from` to `to`, at one time. */
  afterJump(known: ErrorState, from: Float64Array, to: Moment): ErrorState {
    const { system } = this.full;
    const error = added(added(known.error, 1, from), -1, to.state);
    const stored = derivative(system, to, evaluated(system, to, 1, 0), error, 1, 0);
    return { ...known, time: to.time, error, stored, length: 0 };
  }

  /** `mayFactor` is false while Newton relies on the factors. */
  advanced(known: ErrorState, at: StepResidual, mayFactor: boolean): ErrorState {
    const { full, meter } = this;
    const { system } = full;
    const length = at.time - known.time;
    if (length <= 0) return known;
    const { end, carry } = stepWeights("bdf2", length, known.length);
    const storageWeight = 1 / end;
    const renews = !full.factoredAt || (mayFactor && !full.solver.isIterative && known.excess > full.renewalWork);
    // The first factors are those of the run's own step, which may need no more than sweeps.
    const factoredWeight = full.factoredAt ? storageWeight : at.storageWeight || storageWeight;
    if (renews) full.factor({ time: at.time, state: at.state, storageWeight: factoredWeight });

    const base = added(at.flux, storageWeight, at.storage);
    const product = (vector: Float64Array): Float64Array => derivative(system, at, base, vector, storageWeight, 1);
    // Where values are fixed the error is known. It is not 0 if they move in more ways than the lifting has vectors.
    const error = added(at.state, 1, known.error);
    system.impose(error, at.time);
    subtract(error, 1, at.state, error);
    const rest = product(error);
    for (let i = 0; i < rest.length; i++)
      rest[i] =
        storageWeight * (known.stored[i] + carry * known.change[i]) - at.implicitShare * at.residual[i] - rest[i];
    const before = meter.total;
    const iterations = this.improve(error, rest, product);
    const excess =
      (renews ? 0 : known.excess) + ((meter.total - before) * Math.max(0, iterations - 1)) / (iterations + 1);
    const stored = derivative(system, at, at.storage, error, 1, 0);
    return { time: at.time, error, stored, change: added(stored, -1, known.stored), length, excess };
  }

  /** Adds to `solution` what removes most of `rest`, and counts the iterations. */
  private improve(solution: Float64Array, rest: Float64Array, product: (vector: Float64Array) => Float64Array): number {
    const { system, solver } = this.full;
    const solved = (vector: Float64Array): Float64Array => {
      const result = new Float64Array(vector.length);
      solver.solve(vector, result);
      return result;
    };
    const residual = solved(rest);
    const sizes = fieldNorms(system, residual).map((norm, field) => norm / system.fields[field].scale);
    const largest = Math.max(...sizes);
    if (largest === 0) return 0;
    // Each field counts by its own first correction: that of a field with storage is small, and yet adds up.
    const units = sizes.map((size, field) => Math.max(size, MINOR * largest) * system.fields[field].scale);
    const inner = (a: Float64Array, b: Float64Array): number =>
      units.reduce((sum, unit, field) => sum + dot(a, b, this.starts[field], this.starts[field + 1]) / unit ** 2, 0);
    const earlier: { direction: Float64Array; image: Float64Array; squares: number }[] = [];
    const isSolved = (): boolean =>
      fieldNorms(system, residual).every((norm, field) => norm <= LEFT_OVER * units[field]);
    while (earlier.length < MOST_ITERATIONS && !isSolved()) {
      const direction = residual.slice();
      const image = solved(product(direction));
      for (const old of earlier) {
        const share = inner(image, old.image) / old.squares;
        subtract(image, share, old.image, image);
        subtract(direction, share, old.direction, direction);
      }
      const squares = inner(image, image);
      if (squares === 0) break;
      const share = inner(residual, image) / squares;
      subtract(solution, -share, direction, solution);
      subtract(residual, share, image, residual);
      earlier.push({ direction, image, squares });
    }
    return earlier.length;
  }
}
