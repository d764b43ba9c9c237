import type { LinearSolver } from "./linear-solver.js";
import type { Field } from "./problem.js";

/** All that Newton and the time stepper see. A full model and a surrogate both take this form. */
export interface System {
  /** Their weights make √Σ weight·u² the field's root mean square, in a full and a reduced system alike. */
  readonly fields: readonly Field[];
  readonly initial: Float64Array;
  /** The unknowns that are solved for, ascending. */
  readonly free: Int32Array;
  /** Those of them whose equation has no storage, and whose initial value must therefore be solved for. */
  readonly algebraic: Int32Array;
  readonly outputCount: number;
  /** Whether the Jacobian depends on neither the state nor time. */
  readonly isLinear: boolean;
  /** Whether it changes only as the state does, and never by a jump. */
  readonly isSmooth: boolean;
  /** Takes up the problem's present scenario. A system that lacks this serves the one that it was made in. */
  reset?(): void;
  /** Sets the unknowns that are not free. */
  impose(state: Float64Array, time: number): void;
  /** out = storageWeight·storage(u, t) + fluxWeight·flux(u, t) */
  evaluate(state: Float64Array, time: number, storageWeight: number, fluxWeight: number, out: Float64Array): void;
  /** Makes the Jacobian of storageWeight·storage + flux the matrix that the system's solvers factorise. */
  linearize(state: Float64Array, time: number, storageWeight: number): void;
  createSolver(unknowns: Int32Array): LinearSolver;
  observe(state: Float64Array, out: Float64Array): void;
}
