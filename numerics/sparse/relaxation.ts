import { positionsOf } from "../index-lists.js";
import { randomShares } from "../random.js";
import type { SparseMatrix } from "./matrix.js";

// A multiplication costs this much more in a sweep, which reads through indices, than in a solve with dense fronts.
const INDIRECTION = 1.5;

/** The most by which the other entries of a chosen row outweigh its diagonal. It stops looking at `enough`. */
export function dominanceOf({ starts, indices, values }: SparseMatrix, rows: Int32Array, enough: number): number {
  let most = 0;
  for (let i = 0; i < rows.length && most < enough; i++) {
    let [diagonal, others] = [0, 0];
    for (let entry = starts[rows[i]]; entry < starts[rows[i] + 1]; entry++) {
      if (indices[entry] === rows[i]) diagonal = Math.abs(values[entry]);
      else others += Math.abs(values[entry]);
    }
    most = Math.max(most, others / diagonal);
  }
  return most;
}

/** Gauss–Seidel sweeps, on a copy of the rows and columns that belong to some unknowns. */
export class Relaxation {
  readonly sweepCost: number;
  private readonly others: SparseMatrix;
  private readonly reciprocals: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly x: Float64Array;

  constructor(
    matrix: SparseMatrix,
    private readonly unknowns: Int32Array,
  ) {
    const size = unknowns.length;
    const places = positionsOf(unknowns, matrix.starts.length - 1);
    const starts = new Int32Array(size + 1);
    const [indices, values] = [new Int32Array(matrix.values.length), new Float64Array(matrix.values.length)];
    [this.reciprocals, this.rightSide, this.x] = [size, size, size].map((length) => new Float64Array(length));
    for (let i = 0, next = 0; i < size; starts[++i] = next) {
      for (let entry = matrix.starts[unknowns[i]]; entry < matrix.starts[unknowns[i] + 1]; entry++) {
        const column = places[matrix.indices[entry]];
        if (column === i) this.reciprocals[i] = 1 / matrix.values[entry];
        else if (column >= 0 && matrix.values[entry] !== 0) {
          indices[next] = column;
          values[next++] = matrix.values[entry];
        }
      }
    }
    this.others = { starts, indices, values };
    this.sweepCost = INDIRECTION * (starts[size] + size);
  }

  solve(rightSide: Float64Array, solution: Float64Array, sweeps: number): void {
    const { unknowns, x, rightSide: own } = this;
    for (let i = 0; i < x.length; i++) own[i] = rightSide[unknowns[i]];
    x.fill(0);
    for (let sweep = 0; sweep < sweeps; sweep++) this.sweep();
    for (let i = 0; i < x.length; i++) solution[unknowns[i]] = x[i];
  }

  /** How many sweeps shrink an error that is both smooth and rough to the share `accuracy`; infinite beyond `most`. */
  sweepsFor(accuracy: number, most: number): number {
    const { x } = this;
    const random = randomShares(0);
    for (let i = 0; i < x.length; i++) x[i] = random();
    this.rightSide.fill(0);
    for (let sweeps = 1; sweeps <= most; sweeps++) {
      this.sweep();
      if (x.every((value) => Math.abs(value) <= accuracy)) return sweeps;
    }
    return Infinity;
  }

  private sweep(): void {
    const { x, rightSide, reciprocals } = this;
    const { starts, indices, values } = this.others;
    for (let i = 0, entry = 0; i < x.length; i++) {
      let rest = rightSide[i];
      for (const end = starts[i + 1]; entry < end; entry++) rest -= values[entry] * x[indices[entry]];
      x[i] = rest * reciprocals[i];
    }
  }
}
