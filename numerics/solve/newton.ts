import { subtract } from "../dense/vector.js";
import type { LinearSolver } from "../linear-solver.js";
import { fieldStarts } from "../problem.js";
import type { System } from "../system.js";
import type { Tape } from "../tape.js";
import { CorrectionNorm } from "./correction-norm.js";
import type { Failure, FailureReason, SolverCounts, SolverSettings } from "./settings.js";
import { SweepMixer } from "./sweep-mixer.js";

const SMALLEST_DAMPING = 1 / 64;
// A correction this small that a fresh Jacobian cannot shrink is round-off, as in strongly contrasting materials.
const ROUND_OFF = 1e-7;
const STALLED_RATE = 0.95;
// Rates worsen as the fast parts of the error die out, so the error that the last one predicts is multiplied by this.
const SAFETY = 5;
const LONG_STEP = 0.1;
const TRUSTED_SOLVES = 4;
const LEAST_TRUSTED = 0.02;
const PROBE_LENGTH = 1e-6;
// A sweep that gains nothing still teaches the mixer, so this many in a row are allowed.
const MIXER_PATIENCE = 12;
// Where a drain or a river switches on, no damped step passes the test, while a few full ones find the right branch.
const BOLD_STEPS = 4;
// In costs of a factorisation, which bounds what trying a fresh one can waste.
const TRIAL_INTERVAL = 6;
// A factorisation is dropped when the step length changes by more than this share.
const WEIGHT_DRIFT = 0.3;
const REMEMBERED = [
  "factoredWeight",
  "factoredTime",
  "factorCost",
  "spent",
  "solves",
  "lastRate",
  "lastLeftover",
  "measuredIn",
] as const;

/**
 * Solves storageWeight·storage(u, t) + flux(u, t) = known.
 *
 * A step is accepted when the next correction, found with the same factors, is smaller (Deuflhard's natural
 * monotonicity test); otherwise the Jacobian is renewed, and then the step is damped. With contraction rate ρ the
 * error left after a correction δ is ρ/(1 − ρ)·‖δ‖. That is what must meet the tolerance, so old factors cost
 * iterations but no accuracy. Picard coupling is the same iteration with mixed field-by-field sweeps as its steps.
 */
export class Newton {
  private readonly solvers: LinearSolver[];
  /** Of the present factors. */
  private factorCost = 0;
  private readonly norm: CorrectionNorm;
  private readonly mixer: SweepMixer | undefined;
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
  private factoredTime = 0;
  private readonly factoredAt: Float64Array;
  /** What the present factors have cost, in iterations, over how many solves, and their latest rate. */
  private spent = 0;
  private solves = 0;
  private lastRate = 0;
  /** The last measured error per unit of correction, and the solve that measured it. */
  private lastLeftover = Number.NaN;
  private measuredIn = 0;

  constructor(
    private readonly system: System,
    private readonly unknowns: Int32Array,
    private readonly settings: SolverSettings,
    private readonly counts: SolverCounts,
  ) {
    const starts = fieldStarts(system.fields);
    const byField = system.fields.map((_, field) =>
      unknowns.filter((i) => i >= starts[field] && i < starts[field + 1]),
    );
    const groups = (settings.coupling === "picard" ? byField : [unknowns]).filter((group) => group.length > 0);
    this.solvers = groups.map((group) => system.createSolver(group));
    this.norm = new CorrectionNorm(system);
    this.mixer = groups.length > 1 ? new SweepMixer(this.norm) : undefined;
    const vector = (): Float64Array => new Float64Array(system.initial.length);
    [this.residual, this.trial, this.sweep] = [vector(), vector(), vector()];
    this.factoredAt = vector();
    [this.step, this.nextStep, this.known] = [vector(), vector(), vector()];
  }

  /** Drops the factors, so that the next solve does not depend on earlier ones. */
  forget(): void {
    this.factoredWeight = Number.NaN;
  }

  /** The factors are not kept, but made again where they were made before. */
  replay(tape: Tape): void {
    for (const key of REMEMBERED) this[key] = tape.number(this[key]);
    tape.arrays(this.factoredAt);
    if (!tape.isReading || Number.isNaN(this.factoredWeight)) return;
    this.system.linearize(this.factoredAt, this.factoredTime, this.factoredWeight);
    for (const solver of this.solvers) solver.factor();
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
    // Fresh factors also sharpen the next guesses, which that average cannot foresee, so they are tried now and then.
    const isStale = used > 2 && (used * this.solves > this.spent || this.spent > TRIAL_INTERVAL * this.factorCost);
    if (failure || !this.settings.reuseFactorization || isStale) this.forget();
    return failure;
  }

  private iterate(state: Float64Array): Failure | undefined {
    const { mixer } = this;
    const { tolerance, maxIterations } = this.settings;
    let renew = !(Math.abs(this.storageWeight - this.factoredWeight) <= WEIGHT_DRIFT * this.factoredWeight);
    let renewedOnce = false;
    let atFactors = false;
    let size = renew ? Number.NaN : this.correct(state, this.step);
    // The error that a correction leaves, over its size; NaN until that is known.
    let leftover = this.recentLeftover();
    let damping = 1;
    let stalls = 0;
    let boldSteps = 0;
    mixer?.clear();
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      if (renew || !Number.isFinite(size)) {
        const singular = this.factor(state);
        size = singular < 0 ? this.correct(state, this.step) : Number.NaN;
        if (!Number.isFinite(size)) return this.breakdown(state, singular);
        [renew, renewedOnce, atFactors, stalls, leftover] = [false, true, true, 0, mixer ? Number.NaN : 1];
      }
      if (this.isExact()) leftover = 0;
      if (Number.isNaN(leftover) && size <= tolerance) {
        leftover = size === 0 ? 0 : this.probeGain(state, size);
        if (size > 0) [this.lastLeftover, this.measuredIn] = [leftover, this.solves];
      }
      if (size * leftover <= tolerance) {
        subtract(state, 1, this.step, state);
        return undefined;
      }
      const nextSize = this.tryStep(state, damping);
      const rate = nextSize / size;
      stalls = rate < STALLED_RATE ? 0 : stalls + 1;
      const patient = mixer && damping === 1 && stalls < MIXER_PATIENCE;
      if (renewedOnce && !patient && size <= ROUND_OFF && rate >= STALLED_RATE) return undefined;
      if (rate < 1) {
        this.accept(state);
        // After a long step, as back from an overshoot, the old scale would make any correction look small.
        const rescales = size > LONG_STEP && !mixer;
        if (rescales) this.norm.rescale(state);
        size = rescales ? this.norm.of(this.step) : nextSize;
        atFactors = false;
        // The first rate of a solve can flatter, since it includes the parts of the error that are linear.
        // No rate is taken to be better than quadratic convergence would give.
        const cautious = Math.max(rate, this.lastRate, Math.min(size, 0.5));
        leftover = SAFETY * (mixer ? mixer.gain : cautious / (1 - cautious));
        this.lastRate = rate;
        [this.lastLeftover, this.measuredIn] = [leftover, this.solves];
        renew = damping < 1 || this.renewalPays(size, rate, renewedOnce);
        damping = Math.min(1, 2 * damping);
      } else if (!patient) {
        if (atFactors) damping /= 2;
        else renew = true;
        if (damping >= SMALLEST_DAMPING) continue;
        if (++boldSteps > BOLD_STEPS) return this.failure("diverged", this.step);
        subtract(state, 1, this.step, state);
        [renew, damping] = [true, 1];
      }
    }
    return this.failure(boldSteps > 0 ? "diverged" : "too slow", this.step);
  }

  /** Where the Jacobian can only drift, a rate that was measured a few solves ago still holds, with a margin. */
  private recentLeftover(): number {
    const holds = this.system.isSmooth && !this.mixer && this.solves - this.measuredIn <= TRUSTED_SOLVES;
    return holds ? Math.max(LEAST_TRUSTED, 2 * this.lastLeftover) : Number.NaN;
  }

  /** Whether one correction solves a step: the equations are linear, and the factors are those of this very step length. */
  private isExact(): boolean {
    const { storageWeight, factoredWeight } = this;
    return this.system.isLinear && !this.mixer && Math.abs(storageWeight - factoredWeight) < 1e-10 * storageWeight;
  }

  /** Fills `trial` and its correction `nextStep`, and returns the size of that. */
  private tryStep(state: Float64Array, damping: number): number {
    const { step, trial, nextStep } = this;
    const mixer = damping === 1 ? this.mixer : undefined;
    subtract(state, damping, step, trial);
    mixer?.improve(step, trial);
    const size = this.correct(trial, nextStep);
    mixer?.add(state, step, trial, nextStep);
    return size;
  }

  /**
   * The error per unit of correction, from a move along it that is long enough to stand clear of round-off. Factors
   * that are stiffer than the equations have become would otherwise pass a large error as a small correction.
   */
  private probeGain(state: Float64Array, size: number): number {
    const { step, trial, nextStep } = this;
    subtract(state, PROBE_LENGTH / size, step, trial);
    this.correct(trial, nextStep);
    subtract(nextStep, 1, step, nextStep);
    return PROBE_LENGTH / this.norm.of(nextStep);
  }

  /** Why there is no correction. The equations are asked first, since a solve spreads one bad value everywhere. */
  private breakdown(state: Float64Array, singular: number): Failure {
    const { residual, known } = this;
    this.system.evaluate(state, this.time, this.storageWeight, 1, residual);
    const unknown = this.unknowns.find((i) => !Number.isFinite(residual[i] - known[i]));
    if (unknown !== undefined) return { reason: "not finite", unknown };
    if (this.solvers.some(({ hasStalled }) => hasStalled)) return this.failure("too slow", residual);
    return singular >= 0 ? { reason: "singular", unknown: singular } : this.failure("not finite", this.step);
  }

  private renewalPays(size: number, rate: number, renewedOnce: boolean): boolean {
    // Picard's rate is that of the coupling, which no factorisation improves.
    if (this.mixer && renewedOnce) return false;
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
    this.factoredTime = this.time;
    this.factoredAt.set(state);
    this.solves = 0;
    this.lastRate = 0;
    this.lastLeftover = Number.NaN;
    this.mixer?.clear();
    this.norm.rescale(state);
    this.system.linearize(state, this.time, this.storageWeight);
    const singular = Math.max(-1, ...this.solvers.map((solver) => solver.factor()));
    this.factorCost = Math.max(0, ...this.solvers.map((solver) => solver.factorCost));
    this.spent = this.factorCost;
    return singular;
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
