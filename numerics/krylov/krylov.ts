import { positionsOf } from "../index-lists.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { multiply, partOf } from "./algebra.js";
import { Gmres } from "./gmres.js";
import { multigrid, type Preconditioner } from "./multigrid.js";

const MOST_PRODUCTS = 200;

/** A stretch of the state that is one field. */
export interface Block {
  readonly end: number;
  readonly scale: number;
}

interface Part {
  readonly from: number;
  readonly to: number;
  readonly scale: number;
  /** Its rows, with all their columns and with those of earlier fields. */
  readonly rows: SparseMatrix;
  readonly earlier: SparseMatrix;
  readonly inverse: Preconditioner;
}

/**
 * GMRES on M⁻¹·A, where M⁻¹ takes the fields in turn, each by a multigrid cycle. What it shrinks is then close to the error
 * itself, with each field over its scale, whatever the units of the equations.
 */
export class Krylov {
  work = 0;
  private parts: Part[] = [];
  private readonly gmres: Gmres = new Gmres();
  private readonly scratch: Float64Array[];

  /** `unknowns` must ascend. */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly unknowns: Int32Array,
    private readonly blocks: readonly Block[],
  ) {
    this.scratch = Array.from({ length: 4 }, () => new Float64Array(unknowns.length));
  }

  /** Takes up the matrix's present values. */
  prepare(): void {
    const { matrix, unknowns } = this;
    const places = positionsOf(unknowns, matrix.starts.length - 1);
    this.parts = [];
    for (const { end, scale } of this.blocks) {
      const [from, to] = [this.parts.at(-1)?.to ?? 0, unknowns.findLastIndex((unknown) => unknown < end) + 1];
      if (to === from) continue;
      const part = (first: number, last: number): SparseMatrix =>
        partOf(matrix, unknowns.subarray(from, to), places, first, last);
      const own = part(from, to);
      const rows = to - from === unknowns.length ? own : part(0, unknowns.length);
      this.parts.push({ from, to, scale, rows, earlier: part(0, from), inverse: multigrid(own) });
    }
  }

  /** Tries to shrink the error to the share `accuracy`, and returns the share that it reached. */
  solve(rightSide: Float64Array, solution: Float64Array, accuracy: number): number {
    const { unknowns, parts, gmres } = this;
    const [residual, target, scaled, x] = this.scratch;
    const before = gmres.products;
    for (let i = 0; i < x.length; i++) residual[i] = rightSide[unknowns[i]];
    this.precondition(residual, target);
    const apply = (vector: Float64Array, out: Float64Array): void => {
      this.rescale(vector, 1, x);
      for (const { from, to, rows } of parts) multiply(rows, x, 1, undefined, residual.subarray(from, to));
      this.precondition(residual, out);
    };
    const reached = gmres.solve(apply, target, scaled, accuracy, MOST_PRODUCTS);
    this.rescale(scaled, 1, x);
    for (let i = 0; i < x.length; i++) solution[unknowns[i]] = Number.isNaN(reached) ? Number.NaN : x[i];
    for (const { rows, inverse } of parts)
      this.work += (1 + gmres.products - before) * (rows.values.length + inverse.cost);
    return reached;
  }

  /** It overwrites `residual`. */
  private precondition(residual: Float64Array, out: Float64Array): void {
    for (const { from, to, earlier, inverse } of this.parts) {
      const own = residual.subarray(from, to);
      if (from > 0) multiply(earlier, out, -1, own, own);
      inverse.solve(own, out.subarray(from, to));
    }
    this.rescale(out, -1, out);
  }

  private rescale(vector: Float64Array, power: 1 | -1, out: Float64Array): void {
    for (const { from, to, scale } of this.parts) {
      const factor = scale ** power;
      for (let i = from; i < to; i++) out[i] = factor * vector[i];
    }
  }
}
