import type { Term } from "../numerics/problem.js";
import type { SparseMatrix } from "../numerics/sparse/matrix.js";
import { CellLoop, termWeight } from "../numerics/terms/cell-loop.js";
import { emptyJacobian } from "../numerics/terms/jacobian-pattern.js";
import { BasisRows } from "./basis-rows.js";
import { localTerms } from "./local-terms.js";
import type { TrialSpace } from "./trial-space.js";

/** Projects general terms at every evaluation, rebuilding the state only where their cells read it. */
export class SampledTerms {
  private readonly loops: CellLoop[];
  private readonly basis: BasisRows;
  private readonly residual: Float64Array;
  private readonly jacobian: SparseMatrix;
  private readonly storesAnything: boolean;

  constructor(terms: readonly Term[], space: TrialSpace) {
    const { terms: local, touched } = localTerms(terms, space.offset.length);
    this.loops = local.map((term) => new CellLoop(term));
    this.jacobian = emptyJacobian(local, touched.length);
    this.basis = new BasisRows(space, touched, this.jacobian.values.length);
    this.residual = new Float64Array(touched.length);
    this.storesAnything = terms.some((term) => term.role === "storage");
  }

  addResidual(
    coefficients: Float64Array,
    time: number,
    storageWeight: number,
    fluxWeight: number,
    out: Float64Array,
  ): void {
    if (fluxWeight === 0 && !this.storesAnything) return;
    const state = this.basis.expand(coefficients);
    this.residual.fill(0);
    for (const loop of this.loops) {
      loop.addResidual(state, time, termWeight(loop.term, time, storageWeight, fluxWeight), this.residual);
    }
    this.basis.addProjection(this.residual, out);
  }

  addJacobian(coefficients: Float64Array, time: number, storageWeight: number, out: Float64Array): void {
    const state = this.basis.expand(coefficients);
    this.jacobian.values.fill(0);
    for (const loop of this.loops)
      loop.addJacobian(state, time, termWeight(loop.term, time, storageWeight, 1), this.jacobian);
    this.basis.addMatrixProjection(this.jacobian, out);
  }
}
