import { added } from "../../numerics/dense/vector.js";
import { type Problem, splitByField } from "../../numerics/problem.js";
import type { Moment } from "../../numerics/solve/time-stepper.js";
import { orScale } from "../errors.js";
import { extremesOf } from "../field-ranges.js";
import { ErrorEquation, type ErrorState } from "./error-equation.js";
import { type Bounds, widened } from "./forcing-watch.js";
import { type FullOrder, type StepResidual, stepResidual } from "./full-order.js";
import type { Pilot, Revelation } from "./pilot.js";
import type { Doubt, Log, Memory } from "./record.js";
import { fieldNorms } from "./reduced-order.js";
import type { Meter } from "./work.js";

// The share that the latest estimate has in the running mean of their work.
const RECENCY = 0.2;

/** Those of each field, with `known` ones taken in. */
export function boundsOf({ fields }: Pick<Problem, "fields">, state: Float64Array, known?: Bounds): Bounds {
  const extremes = splitByField(fields, state).map((values) => extremesOf(values).map((place) => values[place]));
  const [lows, highs] = [0, 1].map((end) => extremes.map((pair) => pair[end]));
  return widened(known, lows, highs);
}

/** Keeps a run's estimate of its error, and the ranges that this is judged against. */
export class Gauge {
  private readonly equation: ErrorEquation;

  constructor(
    private readonly full: FullOrder,
    private readonly meter: Meter,
    private readonly pilot: Pick<Pilot, "gains">,
    private readonly memory: Memory,
    private readonly log: Log,
  ) {
    this.equation = new ErrorEquation(full, meter);
  }

  /** Per field, so far. They only grow, so an error is judged no more leniently than it will be at the end. */
  ranges(): number[] {
    const { low, high } = this.memory.bounds;
    return this.full.system.fields.map(({ scale }, field) => orScale(high[field] - low[field], scale));
  }

  see(state: Float64Array): void {
    this.memory.bounds = boundsOf(this.full.system, state, this.memory.bounds);
  }

  /** The estimated error over the range, in the field where that is largest. */
  level({ error }: ErrorState = this.memory.error): number {
    return Math.max(...this.shares(error).map((share, field) => share * (this.pilot.gains?.[field] ?? 1)));
  }

  /** What the estimate would be after a step. `mayFactor` is false while Newton relies on the factors. */
  after(step: StepResidual, mayFactor: boolean = true): ErrorState {
    const { memory, meter } = this;
    const before = meter.total;
    const error = this.equation.advanced(memory.error, step, mayFactor);
    memory.estimateWork += (memory.estimateWork > 0 ? RECENCY : 1) * (meter.total - before - memory.estimateWork);
    return error;
  }

  accept(error: ErrorState): void {
    const { memory, pilot } = this;
    const norms = fieldNorms(this.full.system, error.error);
    memory.error = error;
    this.log.estimates.push({
      step: memory.step,
      errors: norms.map((norm, field) => norm * (pilot.gains?.[field] ?? 1)),
    });
  }

  /** Takes the estimate through full steps, which add no error. */
  carry(now: Moment): void {
    if (this.memory.error.error.every((value) => value === 0)) return;
    const step = stepResidual(this.full.system, [now], (state) => state);
    this.accept(this.after(step, false));
  }

  /** When the run moves from one state to another at the same time. */
  jump(from: Float64Array, to: Moment): void {
    this.accept(this.equation.afterJump(this.memory.error, from, to));
  }

  /** `state` is the full model's at the rejected step, to which the estimate must have been carried. */
  reveal(doubt: Doubt, state: Float64Array): Revelation {
    const carried = this.memory.error.error;
    const local = added(state, -1, doubt.state);
    return {
      local: this.shares(local),
      estimated: this.shares(added(doubt.error, -1, carried)),
      level: Math.max(...this.shares(added(local, 1, carried))),
      indicator: doubt.indicator,
    };
  }

  private shares(vector: Float64Array): number[] {
    const ranges = this.ranges();
    return fieldNorms(this.full.system, vector).map((norm, field) => norm / ranges[field]);
  }
}
