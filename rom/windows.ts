// Bases that are local in time. A front that travels far needs many modes over a run, and few over a part of it.
import { zeros } from "../numerics/dense/matrix.js";
import { range } from "../numerics/index-lists.js";
import type { Problem } from "../numerics/problem.js";
import type { SolverCounts } from "../numerics/solve/settings.js";
import type { StepListener, Stepper } from "../numerics/solve/stepper.js";
import { TimeStepper } from "../numerics/solve/time-stepper.js";
import { BasisRows } from "./basis-rows.js";
import { type Reduction, reducedSystem } from "./reduced-system.js";
import type { Task } from "./trial.js";
import { coefficientStarts, coefficientsOf, type TrialSpace } from "./trial-space.js";

export interface Window {
  /** It takes the steps that begin at this time or later. */
  readonly from: number;
  /** All windows share the offset and the lifting. */
  readonly reduction: Reduction;
  /** For each coefficient of the window before, what it adds to this one's. */
  readonly transfer: readonly Float64Array[];
}

export interface WindowedReduction {
  readonly kind: "windowed";
  /** Each field has the modes of all windows, one window after another. Only one window's coefficients are not 0. */
  readonly space: TrialSpace;
  readonly windows: readonly Window[];
}

/** A state passes from one window to the next by orthogonal projection. */
export function windowed(problem: Problem, parts: readonly Omit<Window, "transfer">[]): WindowedReduction {
  const windows = parts.map((part, index) => {
    const before = parts[index - 1]?.reduction.space;
    if (!before) return { ...part, transfer: [] };
    const basis = new BasisRows(before);
    const origin = new Float64Array(coefficientStarts(before)[before.fields.length]);
    const transfer = Array.from(origin, (_, j) =>
      coefficientsOf(problem, part.reduction.space, basis.expand(origin.with(j, 1))),
    );
    return { ...part, transfer };
  });
  return joined(windows);
}

export function joined(windows: readonly Window[]): WindowedReduction {
  const { offset, fields } = windows[0].reduction.space;
  const joinedFields = fields.map(({ lifting }, field) => {
    const blocks = windows.map(({ reduction }) => reduction.space.fields[field].modes);
    const modes = zeros(
      lifting.rows,
      blocks.reduce((sum, { columns }) => sum + columns, 0),
    );
    let next = 0;
    for (const { values } of blocks) {
      modes.values.set(values, next);
      next += values.length;
    }
    return { modes, lifting };
  });
  return { kind: "windowed", space: { offset, fields: joinedFields }, windows };
}

/** For each window, where its coefficients stand among those of the joined space. */
export function windowPlaces({ space, windows }: WindowedReduction): Int32Array[] {
  const starts = coefficientStarts(space);
  const next = starts.slice();
  return windows.map(({ reduction }) =>
    Int32Array.from(
      reduction.space.fields.flatMap(({ modes, lifting }, field) => {
        next[field] += modes.columns;
        return [
          ...range(next[field] - modes.columns, next[field]),
          ...range(starts[field + 1] - lifting.columns, starts[field + 1]),
        ];
      }),
    ),
  );
}

export class WindowStepper implements Stepper {
  readonly state: Float64Array;
  readonly outputCount: number;
  private readonly steppers: TimeStepper[];
  private readonly places: Int32Array[];
  private current = 0;

  constructor(
    { problem, settings }: Task,
    private readonly reduction: WindowedReduction,
  ) {
    const { space, windows } = reduction;
    this.steppers = windows.map((window) => new TimeStepper(reducedSystem(problem, window.reduction), settings));
    this.places = windowPlaces(reduction);
    this.state = new Float64Array(coefficientStarts(space)[space.fields.length]);
    this.outputCount = this.steppers[0].outputCount;
  }

  get counts(): SolverCounts {
    return this.steppers[this.current].counts;
  }

  start(listener?: StepListener): void {
    this.current = 0;
    this.steppers[0].start(listener && ((_, time, weights) => listener(this.publish(), time, weights)));
    this.publish();
  }

  advanceTo(time: number): void {
    const { steppers } = this;
    const next = this.reduction.windows[this.current + 1];
    if (next && steppers[this.current].time >= next.from) {
      const stepper = steppers[++this.current];
      stepper.takeOver(steppers[this.current - 1], (state) =>
        stepper.state.map((_, i) => state.reduce((sum, value, j) => sum + value * next.transfer[j][i], 0)),
      );
    }
    try {
      steppers[this.current].advanceTo(time);
    } finally {
      this.publish();
    }
  }

  observe(out: Float64Array): void {
    this.steppers[this.current].observe(out);
  }

  private publish(): Float64Array {
    const [places, { state }] = [this.places[this.current], this.steppers[this.current]];
    this.state.fill(0);
    for (let i = 0; i < places.length; i++) this.state[places[i]] = state[i];
    return this.state;
  }
}
