import { type Arena, createArena } from "../../numerics/arena.js";
import type { Matrix } from "../../numerics/dense/matrix.js";

type Buffers = Arena<
  Record<"features" | "residuals" | "slopes" | "gram" | "inverse" | "moments" | "weights" | "transposed", number> & {
    targets: Float64Array;
    pivots: Int32Array;
  }
>;

/**
 * A network's last layer is linear, so for any features H the weights W that minimise |H·W − Y|²/n + ridge·|W|² can be
 * solved for, in float64. Descent then has only the hidden layers to move (Golub and Pereyra 1973).
 */
export class LastLayer {
  private readonly buffers: Buffers;

  /** `targets` has a row per example. */
  constructor(
    private readonly targets: Matrix,
    private readonly width: number,
    private readonly ridge: number,
  ) {
    const { rows: n, columns: r } = targets;
    const m = width + 1;
    this.buffers = createArena("The network's examples", {
      targets: targets.values,
      features: n * m,
      residuals: n * r,
      slopes: n * width,
      gram: m * m,
      inverse: m * m,
      moments: m * r,
      weights: m * r,
      transposed: r * m,
      pivots: new Int32Array(m),
    });
    this.buffers.features.fill(1);
  }

  /** Takes the features one after another, and gives the least loss and its derivative by each of them. */
  solve(given: Float32Array): { loss: number; slopes: Float64Array } {
    const { kernels, targets, features, residuals, slopes, gram, inverse, moments, weights, transposed, pivots } =
      this.buffers;
    const { rows: n, columns: r } = this.targets;
    const m = this.width + 1;
    const h = features.byteOffset;
    features.set(given);
    for (const sum of [gram, moments, weights, slopes]) sum.fill(0);
    kernels.gemmTransposed(m, m, n, h, n, h, n, gram.byteOffset, m);
    kernels.gemmTransposed(m, r, n, h, n, targets.byteOffset, n, moments.byteOffset, m);
    for (let i = 0; i < m; i++) gram[i + i * m] += n * this.ridge;
    kernels.luFactor(m, gram.byteOffset, m, pivots.byteOffset);
    kernels.luInvert(m, gram.byteOffset, m, pivots.byteOffset, inverse.byteOffset);
    kernels.gemm(m, r, m, 1, inverse.byteOffset, m, moments.byteOffset, m, weights.byteOffset, m);
    residuals.set(targets);
    kernels.gemm(n, r, m, -1, h, n, weights.byteOffset, m, residuals.byteOffset, n);
    let loss = 0;
    for (let i = 0; i < residuals.length; i++) loss += residuals[i] * residuals[i];
    for (let j = 0; j < r; j++) {
      for (let i = 0; i < m; i++) {
        transposed[j + i * r] = weights[i + j * m];
        loss += n * this.ridge * weights[i + j * m] ** 2;
      }
    }
    kernels.gemm(n, this.width, r, -2 / n, residuals.byteOffset, n, transposed.byteOffset, r, slopes.byteOffset, n);
    return { loss: loss / n, slopes };
  }

  /** The weights of the last `solve`, with each output multiplied by its scale. */
  layer(scales: readonly number[]): Matrix {
    const rows = this.width + 1;
    const values = this.buffers.weights.map((weight, i) => weight * scales[Math.floor(i / rows)]);
    return { rows, columns: scales.length, values };
  }
}
