// POD with a network for the coefficients (Hesthaven and Ubbiali 2018). It needs no equations, only snapshots.
import { modeCount, type Truncation } from "../pod.js";
import { coefficientStarts, type TrialSpace } from "../trial-space.js";
import type { Example, Fitting } from "./fitting.js";
import { type Clock, inputsAt } from "./inputs.js";
import { Ensemble, type Network } from "./network.js";

// The share of the goal that is left to the projection error, which is a mean, while the goal bounds the largest.
const PROJECTION_SHARE = 0.08;
const MOST_MODES = 120;

export interface NeuralReduction {
  readonly kind: "neural";
  readonly space: TrialSpace;
  /** Their outputs are the coefficients of the modes, field after field, and not those of the lifting. */
  readonly networks: readonly Network[];
  readonly clock: Clock;
  /** Per field, the root mean square error on the snapshots that were learnt, of the networks and the basis. */
  readonly misfits: readonly number[];
}

/** Of a field's ranges in several runs. Each run is judged against its own, so the narrow ones are the hard ones. */
export function typicalRange(ranges: readonly number[]): number {
  return ranges.toSorted((a, b) => a - b)[ranges.length >> 2];
}

/** The modes that leave most of the allowed RMSE to the networks, unless a truncation is given. */
export function neededModes(
  singularValues: Float64Array,
  snapshots: number,
  allowedError: number,
  given?: Truncation,
): number {
  return modeCount(
    singularValues,
    snapshots,
    given ?? { modes: MOST_MODES, tolerance: PROJECTION_SHARE * allowedError },
  );
}

/** For each output of the networks, its field, and its place among the coefficients of the space. */
export function outputsOf(space: TrialSpace): { field: number; place: number }[] {
  const starts = coefficientStarts(space);
  return space.fields.flatMap(({ modes }, field) =>
    Array.from({ length: modes.columns }, (_, mode) => ({ field, place: starts[field] + mode })),
  );
}

export interface Lesson {
  readonly space: TrialSpace;
  readonly clock: Clock;
  /** Per field. Errors count as shares of `range`. */
  readonly fields: readonly { readonly range: number; readonly singularValues: Float64Array }[];
  readonly snapshots: readonly { place: readonly number[]; time: number; coefficients: ArrayLike<number> }[];
}

export async function learn(fitting: Fitting, { space, clock, fields, snapshots }: Lesson): Promise<NeuralReduction> {
  const outputs = outputsOf(space);
  const examples: Example[] = snapshots.map(({ place, time, coefficients }) => ({
    inputs: inputsAt(place, time, clock),
    outputs: outputs.map((output) => coefficients[output.place]),
  }));
  const networks = await fitting.fit(
    examples,
    outputs.map(({ field }) => fields[field].range),
  );
  const ensemble = new Ensemble(networks);
  const squares = fields.map(({ singularValues }, field) =>
    singularValues.subarray(space.fields[field].modes.columns).reduce((sum, value) => sum + value ** 2, 0),
  );
  for (const example of examples) {
    for (const [i, value] of ensemble.mean(example.inputs).entries())
      squares[outputs[i].field] += (value - example.outputs[i]) ** 2;
  }
  return { kind: "neural", space, networks, clock, misfits: squares.map((sum) => Math.sqrt(sum / examples.length)) };
}

/** Evaluates a neural surrogate at a place in the unit cube of its parameters' ranges. */
export class Predictor {
  private readonly ensemble: Ensemble;
  private readonly outputs: ReturnType<typeof outputsOf>;

  constructor(private readonly reduction: NeuralReduction) {
    this.ensemble = new Ensemble(reduction.networks);
    this.outputs = outputsOf(reduction.space);
  }

  /** Writes the coefficients of the modes. */
  predict(place: readonly number[], time: number, coefficients: Float64Array): void {
    const mean = this.ensemble.mean(inputsAt(place, time, this.reduction.clock));
    for (let i = 0; i < mean.length; i++) coefficients[this.outputs[i].place] = mean[i];
  }

  /** Per field, an RMSE: the networks' largest spread over `times`, together with the error on what they learnt. */
  doubts(place: readonly number[], times: readonly number[]): number[] {
    const { clock, misfits } = this.reduction;
    const spreads = times.map((time) => {
      const squares = misfits.map((misfit) => misfit ** 2);
      for (const [i, variance] of this.ensemble.variances(inputsAt(place, time, clock)).entries())
        squares[this.outputs[i].field] += variance;
      return squares;
    });
    return misfits.map((_, field) => Math.sqrt(spreads.reduce((most, each) => Math.max(most, each[field]), 0)));
  }
}
