import type { Matrix } from "../../numerics/dense/matrix.js";
import { randomShares } from "../../numerics/random.js";
import { TIME_INPUTS } from "./inputs.js";
import { LastLayer } from "./last-layer.js";
import { descend, type Objective } from "./lbfgs.js";
import type { Network } from "./network.js";

const MEMBERS = 3;
// Units per hidden layer. Twice as many take twice as long, which only a goal below TIGHT_GOAL repays.
const [NARROW, WIDE] = [32, 64];
const TIGHT_GOAL = 1e-2;
const STEPS = 400;
const MOST_EXAMPLES = 3000;
// Penalties on the squared weights of the last layer and of the hidden ones, as shares of the squared goal.
const RIDGE = 5e-3;
const DECAY = 5e-4;
// The first layer's weights start within these bounds. Few runs span the parameters, so those begin nearly linear.
const [PARAMETER_WEIGHT, TIME_WEIGHT] = [0.4, 1.5];

/**
 * Runs hidden layers on `inputs`, which has a row per example. It hands their last units' values to `slopesOf`, unit
 * after unit, and carries the derivatives that it gets back to those by each layer's weights.
 */
export type Backpropagation = (
  inputs: Matrix,
  hidden: Network,
  slopesOf: (features: Float32Array) => Float64Array,
) => Float32Array[];

export interface Example {
  readonly inputs: readonly number[];
  readonly outputs: ArrayLike<number>;
}

export interface FitSettings {
  readonly seed: number;
  /** The error that is aimed at, in outputs over their scales. */
  readonly goal: number;
  readonly backpropagate: Backpropagation;
  /** Lets the caller show progress, or stop the work by throwing. */
  pause(stage: string, done: number, total: number): Promise<void>;
}

/** Fits an ensemble. Each fit goes on from the hidden layers of the last, though the outputs may be others. */
export class Fitting {
  private readonly next: () => number;
  private readonly width: number;
  private readonly weights: Float64Array[];

  constructor(
    private readonly inputCount: number,
    private readonly settings: FitSettings,
  ) {
    this.next = randomShares(settings.seed);
    this.width = settings.goal < TIGHT_GOAL ? WIDE : NARROW;
    this.weights = Array.from({ length: MEMBERS }, () => this.firstWeights());
  }

  async fit(all: readonly Example[], scales: readonly number[]): Promise<Network[]> {
    const { goal, backpropagate, pause } = this.settings;
    const networks: Network[] = [];
    for (const weights of this.weights) {
      const examples = all.filter(() => this.next() < MOST_EXAMPLES / all.length);
      const tabulate = (columns: number, cell: (example: Example, column: number) => number): Matrix => {
        const rows = examples.length;
        const values = new Float64Array(rows * columns).map((_, i) => cell(examples[i % rows], Math.floor(i / rows)));
        return { rows, columns, values };
      };
      const inputs = tabulate(this.inputCount, (example, column) => example.inputs[column]);
      const targets = tabulate(scales.length, (example, column) => example.outputs[column] / scales[column]);
      const last = new LastLayer(targets, this.width, RIDGE * goal ** 2);
      const decay = DECAY * goal ** 2;
      const objective: Objective = (x, gradient) => {
        let value = 0;
        const [first, second] = backpropagate(inputs, this.layersOf(x), (features) => {
          const { loss, slopes } = last.solve(features);
          value = loss;
          return slopes;
        });
        gradient.set(first);
        gradient.set(second, first.length);
        for (let i = 0; i < x.length; i++) {
          value += decay * x[i] ** 2;
          gradient[i] += 2 * decay * x[i];
        }
        return value;
      };
      const descent = descend(objective, weights);
      for (let step = 0; step < STEPS && !descent.next().done; step++)
        await pause("training the networks", networks.length * STEPS + step, MEMBERS * STEPS);
      // The last point tried need not be the one that was kept.
      objective(weights, new Float64Array(weights.length));
      networks.push([...this.layersOf(weights.slice()), last.layer(scales)]);
    }
    return networks;
  }

  private layersOf(weights: Float64Array): Network {
    const split = (this.inputCount + 1) * this.width;
    return [
      { rows: this.inputCount + 1, columns: this.width, values: weights.subarray(0, split) },
      { rows: this.width + 1, columns: this.width, values: weights.subarray(split) },
    ];
  }

  private firstWeights(): Float64Array {
    const parameters = this.inputCount - TIME_INPUTS;
    const bounds = [
      Array.from({ length: this.inputCount + 1 }, (_, input) =>
        input < parameters ? PARAMETER_WEIGHT / Math.sqrt(parameters) : TIME_WEIGHT,
      ),
      new Array<number>(this.width + 1).fill(Math.sqrt(3 / this.width)),
    ];
    const all = bounds.flatMap((unit) => Array.from({ length: this.width }, () => unit).flat());
    return Float64Array.from(all, (bound) => bound * (2 * this.next() - 1));
  }
}
