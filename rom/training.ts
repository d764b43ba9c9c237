import { columnsOf, type Matrix } from "../numerics/dense/matrix.js";
import { range } from "../numerics/index-lists.js";
import { fieldStarts, type Problem } from "../numerics/problem.js";
import { spreadSteps } from "../numerics/solve/steps.js";
import { freeUnknowns } from "../numerics/terms/fixed-values.js";
import { MOST_CELLS, sampleCells } from "./ecsw.js";
import { FieldPods } from "./field-pods.js";
import { interpolationOf } from "./interpolation.js";
import type { CellSample } from "./local-terms.js";
import { modeCount, type Truncation } from "./pod.js";
import { projectTerms } from "./projection.js";
import type { Reduction } from "./reduced-system.js";
import { coefficientsOf, liftFixedValues, type Selector, type TrialSpace } from "./trial-space.js";

const MOST_EXAMPLES = 300;
const MOST_START_VECTORS = 24;
// The share of the tolerance that streaming may lose.
const STREAMING_SHARE = 1e-4;
// A window also learns this share of its length on either side, since other scenarios run ahead or lag behind.
const OVERLAP = 0.25;
const FEWEST_WINDOW_TIMES = 4;
// Where the modes are given, general terms are sampled to this many times the error of the basis, within limits.
const MISFIT_PER_ERROR = 4;
const SMALLEST_MISFIT = 1e-6;
// Given modes also bound the cells of a term, so that they fix a surrogate's cost on any mesh.
const CELLS_PER_MODE = 10;
const FEWEST_CELLS = 200;
export const LARGEST_MISFIT = 0.02;

export interface TrainingOptions {
  /** All the times at which the surrogate will run, which may go beyond the snapshots. */
  readonly times: ArrayLike<number>;
  /** The NRMSE that is aimed at, if any. */
  readonly tolerance?: number;
  /** Enough of them to span all that the parameters do to fixed and initial values. */
  readonly scenarios?: readonly Selector[];
}

/** Gathers snapshots, and cuts surrogates of any size from their POD. */
export class Training {
  count = 0;
  private readonly pods: FieldPods;
  private readonly starts: FieldPods | undefined;
  /** The snapshots whose time and scenario are known. They show the general terms at work. */
  private readonly examples: { select: Selector; time: number; state: Float64Array }[] = [];

  constructor(
    readonly problem: Problem,
    private readonly offset: Float64Array,
    private readonly options: TrainingOptions,
    private readonly lifting: readonly Matrix[] = liftFixedValues(problem, offset, options.times, options.scenarios),
  ) {
    const { tolerance = 0, scenarios = [] } = options;
    const { initialAt } = problem;
    this.pods = new FieldPods(problem, offset, freeUnknowns(problem), STREAMING_SHARE * tolerance);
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
  reduce(counts: readonly number[], misfit?: number, mostCells?: number): Reduction {
    const space = this.space(counts);
    const samples = misfit === undefined ? [] : this.sample(space, misfit, mostCells);
    return {
      kind: "galerkin",
      space,
      operators: projectTerms(this.problem, space),
      samples,
      start: this.startOf(space),
    };
  }

  /** A surrogate of a given size, sampled about as closely as its modes can show. */
  reduceTo(counts: readonly number[]): Reduction {
    const errors = this.singularValues().map(
      (values, field) =>
        Math.hypot(...values.subarray(counts[field])) / Math.sqrt(this.count) / this.problem.fields[field].scale,
    );
    const misfit = Math.max(SMALLEST_MISFIT, Math.min(LARGEST_MISFIT, MISFIT_PER_ERROR * Math.max(...errors)));
    return this.reduce(
      counts,
      misfit,
      Math.min(MOST_CELLS, Math.max(FEWEST_CELLS, CELLS_PER_MODE * Math.max(...counts))),
    );
  }

  sample(space: TrialSpace, misfit: number, mostCells?: number): CellSample[] {
    const { problem, examples } = this;
    if (!problem.terms.some(({ degree }) => degree === "general")) return [];
    const chosen = spreadSteps(examples.length, MOST_EXAMPLES).map((index) => ({
      ...examples[index],
      coefficients: coefficientsOf(problem, space, examples[index].state),
    }));
    return sampleCells(problem, space, chosen, misfit, mostCells);
  }

  /**
   * Trainings for consecutive parts of the run, with as many snapshots each. There are none unless every snapshot has its
   * time, and they reach the run's end.
   */
  windows(count: number): { from: number; training: Training }[] | undefined {
    const { examples, options } = this;
    const times = [...new Set(examples.map(({ time }) => time))].sort((a, b) => a - b);
    const isCovered = examples.length === this.count && times.at(-1) === options.times[options.times.length - 1];
    if (!isCovered || times.length < FEWEST_WINDOW_TIMES * count) return undefined;
    const timeAt = (share: number): number =>
      times[Math.round((times.length - 1) * Math.max(0, Math.min(1, share / count)))];
    return Array.from({ length: count }, (_, index) => {
      const training = new Training(this.problem, this.offset, options, this.lifting);
      for (const { state, time, select } of examples)
        if (time >= timeAt(index - OVERLAP) && time <= timeAt(index + 1 + OVERLAP)) training.add(state, time, select);
      return { from: index === 0 ? 0 : timeAt(index), training };
    });
  }

  private space(counts: readonly number[]): TrialSpace {
    const fields = this.pods
      .decompositions()
      .map(({ modes }, field) => ({ modes: modes(counts[field]), lifting: this.lifting[field] }));
    return { offset: this.offset, fields };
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
