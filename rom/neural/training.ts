import { type Problem, splitByField } from "../../numerics/problem.js";
import { freeUnknowns } from "../../numerics/terms/fixed-values.js";
import { orScale } from "../errors.js";
import { FieldPods } from "../field-pods.js";
import { extremesOf } from "../field-ranges.js";
import type { Place } from "../places.js";
import type { Truncation } from "../pod.js";
import type { FullRun, Task } from "../trial.js";
import { coefficientsOf, liftFixedValues, type Selector } from "../trial-space.js";
import { type FitSettings, Fitting } from "./fitting.js";
import { clockOf, TIME_INPUTS } from "./inputs.js";
import { learn, type NeuralReduction, neededModes, typicalRange } from "./reduction.js";

/** The share of the goal that the streaming POD may lose. */
export const STREAMING_SHARE = 1e-3;

export interface NeuralOptions extends FitSettings {
  /** How many parameters vary. */
  readonly dimension: number;
  /** Per field. Without them the goal chooses the modes. */
  readonly truncations?: readonly Truncation[];
  /** Enough of them to span all that the parameters do to fixed values. */
  readonly scenarios: readonly Selector[];
}

/** Gathers a problem's full runs, and fits a neural surrogate to those so far. */
export class NeuralTraining {
  private readonly snapshots: { place: Place; time: number; state: Float64Array }[] = [];
  /** Per run and field. */
  private readonly ranges: number[][] = [];
  private readonly pods: FieldPods;
  private readonly lifting: ReturnType<typeof liftFixedValues>;
  private readonly fitting: Fitting;

  constructor(
    private readonly task: Task,
    private readonly offset: Float64Array,
    private readonly options: NeuralOptions,
  ) {
    const { problem, times } = task;
    this.pods = new FieldPods(problem, offset, freeUnknowns(problem), STREAMING_SHARE * options.goal);
    this.lifting = liftFixedValues(problem, offset, times, options.scenarios);
    this.fitting = new Fitting(options.dimension + TIME_INPUTS, options);
  }

  get count(): number {
    return this.snapshots.length;
  }

  add({ select, initial, states }: FullRun): void {
    const { problem, times, settings } = this.task;
    select();
    const place = this.task.place?.() ?? [];
    const snapshots = Array.from(states, ([step, state]) => ({ place, time: times[step], state }));
    // A steady run's first state is only a guess.
    if (settings.scheme !== "steady") snapshots.unshift({ place, time: 0, state: initial });
    for (const { state } of snapshots) this.pods.add(state);
    this.snapshots.push(...snapshots);
    this.ranges.push(
      rangesOf(
        problem,
        snapshots.map(({ state }) => state),
      ),
    );
  }

  singularValues(): Float64Array[] {
    return this.pods.decompositions().map(({ singularValues }) => singularValues);
  }

  fit(): Promise<NeuralReduction> {
    const { problem, times } = this.task;
    const { goal, truncations } = this.options;
    const fields = this.pods.decompositions().map(({ singularValues, modes }, field) => {
      const range = typicalRange(this.ranges.map((run) => run[field]));
      const kept = modes(neededModes(singularValues, this.count, goal * range, truncations?.[field]));
      return { range, singularValues, space: { modes: kept, lifting: this.lifting[field] } };
    });
    const space = { offset: this.offset, fields: fields.map((field) => field.space) };
    const snapshots = this.snapshots.map((each) => ({
      ...each,
      coefficients: coefficientsOf(problem, space, each.state),
    }));
    return learn(this.fitting, { space, clock: clockOf([0, ...times]), fields, snapshots });
  }
}

function rangesOf({ fields }: Problem, states: readonly Float64Array[]): number[] {
  return fields.map(({ scale }, field) => {
    const extremes = states.flatMap((state) => {
      const values = splitByField(fields, state)[field];
      return extremesOf(values).map((place) => values[place]);
    });
    return orScale(extremes.reduce((a, b) => Math.max(a, b)) - extremes.reduce((a, b) => Math.min(a, b)), scale);
  });
}
