import { columnsOf } from "../numerics/dense/matrix.js";
import { range } from "../numerics/index-lists.js";
import { fieldStarts, type Problem } from "../numerics/problem.js";
import { spreadSteps } from "../numerics/solve/steps.js";
import { freeUnknowns } from "../numerics/terms/fixed-values.js";
import { type Example, sampleCells } from "./ecsw.js";
import { FieldPods } from "./field-pods.js";
import { interpolationOf } from "./interpolation.js";
import { modeCount, type Truncation } from "./pod.js";
import { projectTerms } from "./projection.js";
import type { Reduction } from "./reduced-system.js";
import { coefficientsOf, liftFixedValues, type Selector, type TrialSpace } from "./trial-space.js";
import { truncated } from "./truncation.js";

// Tensors grow with the cube of this, and beyond it a surrogate seldom beats the full model.
const MOST_MODES = 120;
const MOST_EXAMPLES = 300;
const MOST_START_VECTORS = 24;
// Shares of the tolerance: what streaming may lose, and the first projection error that is tried.
const STREAMING_SHARE = 1e-3;
const FIRST_SHARE = 0.2;
// The projection error falls by this factor from one try to the next.
const TIGHTENING = 2.5;
const TRIMMING = 1.5;
/** How closely general terms are sampled when the modes are given, and no tolerance steers it. */
export const FIXED_MISFIT = 1e-4;

export interface TrainingOptions {
  /** All the times at which the surrogate will run, which may go beyond the snapshots. */
  readonly times: ArrayLike<number>;
  /** The NRMSE that is aimed at, if any. */
  readonly tolerance?: number;
  /** Enough of them to span all that the parameters do to fixed and initial values. */
  readonly scenarios?: readonly Selector[];
}

export interface Candidate {
  readonly reduction: Reduction;
  readonly error: number;
}

/** Gathers snapshots, and cuts surrogates of any size from their POD. */
export class Training {
  count = 0;
  private readonly pods: FieldPods;
  private readonly lifting: ReturnType<typeof liftFixedValues>;
  private readonly starts: FieldPods | undefined;
  /** The snapshots whose time and scenario are known. They show the general terms at work. */
  private readonly examples: { select: Selector; time: number; state: Float64Array }[] = [];
  private share = FIRST_SHARE;

  constructor(
    private readonly problem: Problem,
    private readonly offset: Float64Array,
    private readonly options: TrainingOptions,
  ) {
    const { times, tolerance = 0, scenarios = [] } = options;
    const { initialAt } = problem;
    this.pods = new FieldPods(problem, offset, freeUnknowns(problem), STREAMING_SHARE * tolerance);
    this.lifting = liftFixedValues(problem, offset, times, scenarios);
    this.starts = initialAt && new FieldPods(problem, problem.initial, freeUnknowns(problem));
    for (const select of initialAt ? scenarios : []) {
      select();
      this.starts?.add(problem.initial.map((_, unknown) => initialAt?.(unknown) ?? 0));
    }
  }

  add(state: Float64Array, time?: number, select: Selector = () => {}): void {
    this.count++;
    this.pods.add(state);
    if (time !== undefined) this.examples.push({ select, time, state });
  }

  singularValues(): Float64Array[] {
    return this.pods.decompositions().map(({ singularValues }) => singularValues);
  }

  /** Modes per field that meet a truncation. */
  counts(truncation: (field: number) => Truncation): number[] {
    return this.singularValues().map((values, field) => modeCount(values, this.count, truncation(field)));
  }

  /** With a `misfit`, general terms are sampled until their projection is that close. */
  reduce(counts: readonly number[], misfit?: number): Reduction {
    const { problem, examples } = this;
    const fields = this.pods
      .decompositions()
      .map(({ modes }, field) => ({ modes: modes(counts[field]), lifting: this.lifting[field] }));
    const space = { offset: this.offset, fields };
    const chosen = (): Example[] =>
      spreadSteps(examples.length, MOST_EXAMPLES).map((index) => ({
        ...examples[index],
        coefficients: coefficientsOf(problem, space, examples[index].state),
      }));
    const samples =
      misfit !== undefined && problem.terms.some(({ degree }) => degree === "general")
        ? sampleCells(problem, space, chosen(), misfit)
        : [];
    return { kind: "galerkin", space, operators: projectTerms(problem, space), samples, start: this.startOf(space) };
  }

  /**
   * Tightens the bases and the sampling until `errorOf` a real reduced run meets `goal`, and then trims the modes that
   * it can do without. When the modes run out first, the most accurate surrogate is returned.
   */
  async reduceUntil(goal: number, errorOf: (reduction: Reduction) => Promise<number>): Promise<Candidate> {
    const { tolerance = goal } = this.options;
    const most = this.counts(() => ({ modes: MOST_MODES }));
    // Fields drive each other: a head that is accurate in itself can still give too rough a flow. So all get as many.
    const countsAt = (share: number): number[] => {
      const needs = this.counts((field) => ({ tolerance: share * tolerance * this.problem.fields[field].scale }));
      return most.map((limit) => Math.min(limit, Math.max(...needs)));
    };
    let best: Candidate | undefined;
    for (let stalls = 0; ; this.share /= TIGHTENING) {
      const counts = countsAt(this.share);
      const reduction = this.reduce(counts, Math.min(0.05, (this.share / FIRST_SHARE) * 2 * tolerance));
      const error = await errorOf(reduction);
      stalls = best && !(error < 0.9 * best.error) ? stalls + 1 : 0;
      if (!best || error <= best.error) best = { reduction, error };
      if (error <= goal) break;
      const isLargest = counts.every((count, field) => count === most[field]);
      if (stalls >= (isLargest ? 1 : 4) || (isLargest && reduction.samples.length === 0)) return best;
    }
    for (let share = TRIMMING * this.share; best.error <= goal && share < 4; share *= TRIMMING) {
      const reduction = truncated(best.reduction, countsAt(share));
      const error = await errorOf(reduction);
      if (error > goal) break;
      best = { reduction, error };
    }
    return best;
  }

  /** How the first coefficients follow from a few initial values, where those depend on the scenario. */
  private startOf(space: TrialSpace): Reduction["start"] {
    if (!this.starts) return undefined;
    const firsts = fieldStarts(this.problem.fields);
    const parts = this.starts.decompositions().flatMap(({ singularValues, modes }, field) => {
      const vectors = modes(Math.min(singularValues.length, MOST_START_VECTORS));
      const projections = columnsOf(vectors).map((vector) => {
        const state = this.offset.slice();
        for (const i of range(0, vector.length)) state[firsts[field] + i] += vector[i];
        return coefficientsOf(this.problem, space, state);
      });
      const { rows, effects } = interpolationOf(vectors);
      return effects.map((shares, k) => ({
        row: firsts[field] + rows[k],
        effect: projections[0].map((_, i) => shares.reduce((sum, share, j) => sum + share * projections[j][i], 0)),
      }));
    });
    return { rows: Int32Array.from(parts, ({ row }) => row), effects: parts.map(({ effect }) => effect) };
  }
}
