import { type Arena, createArena } from "../../numerics/arena.js";
import type { Matrix } from "../../numerics/dense/matrix.js";

/** Layers with a column per unit: its weights, and lastly its bias. All but the last are followed by tanh. */
export type Network = readonly Matrix[];

/** Networks of one shape that learnt the same data from different starts. They differ where the data leave room. */
export class Ensemble {
  private readonly buffers: Arena<{ layers: Float64Array[]; values: number[] }>;
  private readonly shape: Network;

  constructor(private readonly networks: readonly Network[]) {
    this.shape = networks[0];
    this.buffers = createArena("The networks", {
      layers: networks.flat().map(({ values }) => values),
      values: [...this.shape.map(({ rows }) => rows), this.shape[this.shape.length - 1].columns],
    });
  }

  /** The mean of the networks' outputs, in a buffer that the next call overwrites. */
  mean(inputs: ArrayLike<number>): Float64Array {
    const outputs = this.buffers.values[this.shape.length].fill(0);
    for (let member = 0; member < this.networks.length; member++) this.add(member, inputs, 1 / this.networks.length);
    return outputs;
  }

  /** For each output, the variance between the networks. */
  variances(inputs: ArrayLike<number>): Float64Array {
    const mean = this.mean(inputs).slice();
    const deviations = this.buffers.values[this.shape.length];
    const variances = new Float64Array(mean.length);
    for (const member of this.networks.keys()) {
      deviations.set(mean);
      this.add(member, inputs, -1);
      for (let i = 0; i < mean.length; i++) variances[i] += deviations[i] ** 2 / this.networks.length;
    }
    return variances;
  }

  private add(member: number, inputs: ArrayLike<number>, weight: number): void {
    const { kernels, layers, values } = this.buffers;
    const depth = this.shape.length;
    values[0].set(inputs);
    for (let layer = 0; layer < depth; layer++) {
      const { rows, columns } = this.shape[layer];
      const [from, to, isLast] = [values[layer], values[layer + 1], layer === depth - 1];
      const matrix = layers[member * depth + layer].byteOffset;
      from[rows - 1] = 1;
      if (!isLast) to.fill(0);
      kernels.gemvTransposed(rows, columns, isLast ? weight : 1, matrix, rows, from.byteOffset, to.byteOffset);
      if (!isLast) for (let unit = 0; unit < columns; unit++) to[unit] = 1 - 2 / (1 + Math.exp(2 * to[unit]));
    }
  }
}
