import type { LinearSolver } from "../linear-solver.js";
import { fieldStarts } from "../problem.js";
import type { System } from "../system.js";
import { CorrectionNorm } from "./correction-norm.js";
import type { Failure, FailureReason, SolverCounts, SolverSettings } from "./settings.js";

const SMALLEST_DAMPING = 1 / 64;
// A correction this small that a fresh Jacobian cannot shrink is round-off, as in strongly contrasting materials.
const ROUND_OFF = 1e-7;
const STALLED_RATE = 0.95;
// The contraction rate assumed until one has been measured.
const UNKNOWN_RATE = 0.5;
// A factorisation is dropped when the step length changes by more than this share.
const WEIGHT_DRIFT = 0.3;

/**
 * Solves storageWeight·storage(u, t) + flux(u, t) = known.
 *
 * A step is accepted when the next correction, found with the same factors, is smaller (Deuflhard's natural
 * monotonicity test); otherwise the Jacobian is renewed, and then the step is damped. With contraction rate ρ the
 * error left after a correction δ is ρ/(1 − ρ)·‖δ‖. That is what must meet the tolerance, so old factors cost
 * iterations but no accuracy. Picard coupling is the same iteration with a field-by-field sweep as its correction.
 */
export class Newton {
  private readonly groups: Int32Array[];
  private readonly solvers: LinearSolver[];
  private readonly factorCost: number;
  private readonly norm: CorrectionNorm;
  private readonly residual: Float64Array;
  private readonly trial: Float64Array;
  private readonly sweep: Float64Array;
  private step: Float64Array;
  private nextStep: Float64Array;
  private known: Float64Array;
  private time = 0;
  private storageWeight = 0;
  /** The storage weight of the present factors; NaN when there are none worth keeping. */
  private factoredWeight = Number.NaN;
  /** What the present factors have cost, in iterations, over how many solves, and their latest rate. */
  private spent = 0;
  private solves = 0;
  private lastRate = 0;

  constructor(
    private readonly system: System,
    unknowns: Int32Array,
    private readonly settings: SolverSettings,
    private readonly counts: SolverCounts,
  ) {
    const starts = fieldStarts(system.fields);
    const byField = system.fields.map((_, field) =>
      unknowns.filter((i) => i >= starts[field] && i < starts[field + 1]),
    );
    this.groups = (settings.coupling === "picard" ? byField : [unknowns]).filter((group) => group.length > 0);
    this.solvers = this.groups.map((group) => system.createSolver(group));
    this.factorCost = Math.max(0, ...this.solvers.map((solver) => solver.factorCost));
    this.norm = new CorrectionNorm(system);
    const vector = (): Float64Array => new Float64Array(system.initial.length);
    [this.residual, this.trial, this.sweep] = [vector(), vector(), vector()];
    [this.step, this.nextStep, this.known] = [vector(), vector(), vector()];
  }

  /** Drops the factors, so that the next solve does not depend on earlier ones. */
  forget(): void {
    this.factoredWeight = Number.NaN;
  }

  /** Improves the guess in `state`. Returns undefined on success; after a failure `state` is meaningless. */
  solve(state: Float64Array, time: number, storageWeight: number, known: Float64Array): Failure | undefined {
    this.time = time;
    this.storageWeight = storageWeight;
    this.known = known;
    this.norm.rescale(state);
    const before = this.counts.iterations;
    const failure = this.iterate(state);
    const used = this.counts.iterations - before;
    this.spent += used;
    this.solves++;
    // Renew the factors once a solve costs more than their average, which minimises that average.
    if (failure || !this.settings.reuseFactorization || used * this.solves > this.spent) this.forget();
    return failure;
  }

  private iterate(state: Float64Array): Failure | undefined {
    const { tolerance, maxIterations } = this.settings;
    let renew = !(Math.abs(this.storageWeight - this.factoredWeight) <= WEIGHT_DRIFT * this.factoredWeight);
    let renewedOnce = false;
    let atFactors = false;
    let size = renew ? Number.NaN : this.correct(state, this.step);
    let rate = UNKNOWN_RATE;
    let damping = 1;
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      if (renew || !Number.isFinite(size)) {
        const singular = this.factor(state);
        size = this.correct(state, this.step);
        if (this.residual.some(Number.isNaN)) return this.failure("not finite", this.residual);
        if (singular >= 0) return { reason: "singular", unknown: singular };
        if (!Number.isFinite(size)) return this.failure("not finite", this.step);
        [renew, renewedOnce, atFactors, rate] = [false, true, true, UNKNOWN_RATE];
      }
      if (size * rate <= tolerance * (1 - rate)) {
        subtract(state, 1, this.step, state);
        return undefined;
      }
      subtract(state, damping, this.step, this.trial);
      const nextSize = this.correct(this.trial, this.nextStep);
      const measured = nextSize / size;
      if (renewedOnce && size <= ROUND_OFF && measured >= STALLED_RATE) return undefined;
      if (!(measured < 1)) {
        if (atFactors) damping /= 2;
        else renew = true;
        if (damping < SMALLEST_DAMPING) return this.failure("diverged", this.step);
        continue;
      }
      this.accept(state);
      size = nextSize;
      atFactors = false;
      // The first rate of a solve can flatter, since it includes the parts of the error that are linear.
      rate = Math.max(measured, this.lastRate);
      this.lastRate = measured;
      renew = damping < 1 || this.renewalPays(size, measured, renewedOnce);
      damping = Math.min(1, 2 * damping);
    }
    return this.failure("too slow", this.step);
  }

  private renewalPays(size: number, rate: number, renewedOnce: boolean): boolean {
    // Picard's rate is that of the coupling, which no factorisation improves.
    if (this.groups.length > 1 && renewedOnce) return false;
    if (!this.settings.reuseFactorization) return true;
    const affordable = Math.min(this.factorCost + 2, this.settings.maxIterations / 4);
    return Math.log(this.settings.tolerance / size) < affordable * Math.log(rate);
  }

  private accept(state: Float64Array): void {
    state.set(this.trial);
    const used = this.step;
    this.step = this.nextStep;
    this.nextStep = used;
  }

  private factor(state: Float64Array): number {
    this.counts.factorizations++;
    this.factoredWeight = this.storageWeight;
    this.spent = this.factorCost;
    this.solves = 0;
    this.lastRate = 0;
    this.norm.rescale(state);
    this.system.linearize(state, this.time, this.storageWeight);
    return Math.max(-1, ...this.solvers.map((solver) => solver.factor()));
  }

  /** Finds the correction to subtract from `state`, and returns its size. */
  private correct(state: Float64Array, correction: Float64Array): number {
    const { residual, known, sweep, solvers } = this;
    this.counts.iterations++;
    if (solvers.length > 1) correction.fill(0);
    for (let group = 0; group < solvers.length; group++) {
      if (group > 0) subtract(state, 1, correction, sweep);
      this.system.evaluate(group > 0 ? sweep : state, this.time, this.storageWeight, 1, residual);
      subtract(residual, 1, known, residual);
      solvers[group].solve(residual, correction);
    }
    return this.norm.of(correction);
  }

  private failure(reason: FailureReason, evidence: Float64Array): Failure {
    return { reason, unknown: this.norm.worstUnknown(evidence) };
  }
}

/** out = from − factor·vector */
function subtract(from: Float64Array, factor: number, vector: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = from[i] - factor * vector[i];
}
