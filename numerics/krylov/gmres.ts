import { dot, subtract } from "../dense/vector.js";

const RESTART = 40;

/** Restarted GMRES (Saad and Schultz 1986). It keeps its vectors from one solve to the next. */
export class Gmres {
  /** The products that it has asked for so far. */
  products = 0;
  private readonly basis: Float64Array[] = [];

  /** Solves A·x = b until the residual is the share `accuracy` of b, or `most` products are spent. Returns the share reached. */
  solve(
    apply: (x: Float64Array, out: Float64Array) => void,
    b: Float64Array,
    x: Float64Array,
    accuracy: number,
    most: number,
  ): number {
    const whole = Math.sqrt(dot(b, b));
    const last = this.products + most;
    const residual = this.vector(0, b.length);
    x.fill(0);
    residual.set(b);
    if (whole === 0) return 0;
    for (;;) {
      const share = this.cycle(apply, x, accuracy * whole, last) / whole;
      if (!(share > accuracy) || this.products >= last) return share;
      apply(x, residual);
      this.products++;
      subtract(b, 1, residual, residual);
    }
  }

  /** Starts from the residual in the first vector, and returns the length of the new one. */
  private cycle(
    apply: (x: Float64Array, out: Float64Array) => void,
    x: Float64Array,
    goal: number,
    last: number,
  ): number {
    const { basis } = this;
    const columns: Float64Array[] = [];
    const rotations: [cosine: number, sine: number][] = [];
    const target = [normalize(basis[0])];
    for (let k = 0; k < RESTART && Math.abs(target[k]) > goal && this.products < last; k++, this.products++) {
      const next = this.vector(k + 1, x.length);
      apply(basis[k], next);
      const column = new Float64Array(k + 1);
      for (let i = 0; i <= k; i++) {
        column[i] = dot(next, basis[i]);
        subtract(next, column[i], basis[i], next);
      }
      const below = normalize(next);
      for (const [i, [cosine, sine]] of rotations.entries())
        [column[i], column[i + 1]] = [
          cosine * column[i] + sine * column[i + 1],
          cosine * column[i + 1] - sine * column[i],
        ];
      const length = Math.hypot(column[k], below);
      rotations.push([column[k] / length, below / length]);
      column[k] = length;
      columns.push(column);
      target.push(-rotations[k][1] * target[k]);
      target[k] *= rotations[k][0];
    }
    for (let k = columns.length - 1; k >= 0; k--) {
      const share = target[k] / columns[k][k];
      for (let i = 0; i < k; i++) target[i] -= share * columns[k][i];
      subtract(x, -share, basis[k], x);
    }
    return Math.abs(target[columns.length]);
  }

  private vector(index: number, size: number): Float64Array {
    this.basis[index] ??= new Float64Array(size);
    return this.basis[index];
  }
}

function normalize(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  const reciprocal = length > 0 ? 1 / length : 0;
  for (let i = 0; i < vector.length; i++) vector[i] *= reciprocal;
  return length;
}
