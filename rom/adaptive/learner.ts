import { columnsOf, type Matrix, zeros } from "../../numerics/dense/matrix.js";
import { subtract } from "../../numerics/dense/vector.js";
import { fieldStarts, type Problem, unitWeights } from "../../numerics/problem.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import type { Moment } from "../../numerics/solve/time-stepper.js";
import { isSampled, sampleCells } from "../ecsw.js";
import type { CellSample } from "../local-terms.js";
import { projectTerms } from "../projection.js";
import type { Reduction } from "../reduced-system.js";
import { coefficientsOf, liftFixedValues, type TrialSpace } from "../trial-space.js";
import { type FieldBasis, Frame, principal } from "./basis.js";
import type { UpdateRule } from "./update-rules.js";
import { type Meter, reductionWork, sampleSize } from "./work.js";

// Variations below this share of a field's scale are the solver's noise.
const NOISE = 1e-9;
const MOST_EXAMPLES = 56;

/** What the full stretches have taught. */
export interface Knowledge {
  readonly bases: readonly FieldBasis[];
  /** Some of the snapshots, the latest most densely, on which general terms are sampled. */
  readonly examples: readonly Moment[];
  readonly snapshots: number;
}

/** What a trained surrogate gives a run to begin with. */
export interface Seed {
  /** Per field, its modes, each times how much it counts. */
  readonly vectors: readonly (readonly Float64Array[])[];
  readonly samples: readonly CellSample[];
}

export function mostModes({ bases }: Knowledge): number {
  return Math.max(...bases.map(({ modes }) => modes.columns));
}

/** Turns snapshots into bases, and bases into surrogates. */
export class Learner {
  private readonly starts: number[];
  private readonly weights: Float64Array[];
  private readonly fixedRows: Int32Array[];
  private lifting: Matrix[] | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly times: Float64Array,
    private readonly offset: Float64Array,
    private readonly meter: Meter,
  ) {
    this.starts = fieldStarts(problem.fields);
    this.weights = problem.fields.map(unitWeights);
    this.fixedRows = this.weights.map(({ length }, field) =>
      (problem.fixed?.unknowns ?? new Int32Array())
        .map((unknown) => unknown - this.starts[field])
        .filter((row) => row >= 0 && row < length),
    );
  }

  ignorance(): Knowledge {
    const bases = this.weights.map(({ length }) => ({ modes: zeros(length, 0), singularValues: new Float64Array() }));
    return { bases, examples: [], snapshots: 0 };
  }

  /** From another run's modes, whose inner product and fixed unknowns may have been other ones. */
  adopted({ vectors }: Seed, maxModes: number): Knowledge {
    const { bases, ...rest } = this.ignorance();
    const adopt = (none: FieldBasis, field: number): FieldBasis => {
      if (vectors[field].length === 0) return none;
      const frame = this.frameOf(none, field, vectors[field].length, (j, out) => out.set(vectors[field][j]));
      return this.cleaned(frame.basis(principal(frame.snapshots, frame.size), maxModes), field);
    };
    return { ...rest, bases: bases.map(adopt) };
  }

  /** `misses` holds, per field, the most that the old modes leave of any snapshot, as a root mean square. */
  learn(
    known: Knowledge,
    snapshots: readonly Moment[],
    rule: UpdateRule,
    usage?: readonly Float64Array[],
  ): { knowledge: Knowledge; misses: number[] } {
    const frames = known.bases.map((basis, field) => {
      const [first, end] = this.starts.slice(field);
      const offset = this.offset.subarray(first, end);
      return this.frameOf(basis, field, snapshots.length, (j, out) =>
        subtract(snapshots[j].state.subarray(first, end), 1, offset, out),
      );
    });
    const bases = rule(frames, usage).map((basis, field) => this.cleaned(basis, field));
    const all = this.problem.terms.some(isSampled) ? [...known.examples, ...snapshots] : [];
    const examples = spreadSteps(all.length, MOST_EXAMPLES).map((index) => all[index]);
    return {
      knowledge: { bases, examples, snapshots: known.snapshots + snapshots.length },
      misses: frames.map(({ misses }) => Math.max(...misses)),
    };
  }

  /** General terms are sampled until their projection is within `misfit`, unless their samples are given. */
  reduce(knowledge: Knowledge, misfit: number, samples?: readonly CellSample[]): Reduction {
    const { problem, offset } = this;
    const lifting = this.lifting ?? liftFixedValues(problem, offset, this.times);
    this.lifting = lifting;
    const space: TrialSpace = {
      offset,
      fields: knowledge.bases.map(({ modes }, field) => ({ modes, lifting: lifting[field] })),
    };
    const examples = (samples ? [] : knowledge.examples).map(({ time, state }) => ({
      select: () => {},
      time,
      coefficients: coefficientsOf(problem, space, state),
    }));
    this.meter.total += reductionWork(problem, mostModes(knowledge), examples.length);
    return {
      kind: "galerkin",
      space,
      operators: projectTerms(problem, space),
      samples: samples ?? sampleCells(problem, space, examples, misfit, sampleSize(mostModes(knowledge))),
    };
  }

  private frameOf(
    basis: FieldBasis,
    field: number,
    count: number,
    read: (index: number, out: Float64Array) => void,
  ): Frame {
    const { rows, columns } = basis.modes;
    this.meter.total += Frame.work(rows, columns, count);
    const readFree = (index: number, out: Float64Array): void => {
      read(index, out);
      for (const row of this.fixedRows[field]) out[row] = 0;
    };
    return new Frame(basis, count, readFree, this.weights[field], NOISE * this.problem.fields[field].scale);
  }

  /** Modes vanish at fixed unknowns, where round-off would leave a trace. */
  private cleaned(basis: FieldBasis, field: number): FieldBasis {
    for (const mode of columnsOf(basis.modes)) for (const row of this.fixedRows[field]) mode[row] = 0;
    return basis;
  }
}
