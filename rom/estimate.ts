import { ConvergenceError } from "../numerics/solve/settings.js";
import type { Stepper } from "../numerics/solve/stepper.js";
import { spreadSteps } from "../numerics/solve/steps.js";
import { FieldRanges } from "./field-ranges.js";
import type { Reduction } from "./reduced-system.js";
import type { Task } from "./trial.js";
import { coefficientStarts, type TrialSpace } from "./trial-space.js";
import { leadingPlaces, truncated } from "./truncation.js";
import { joined, type WindowedReduction, windowPlaces } from "./windows.js";

const COARSE_SHARE = 0.7;
const COARSE_TOLERANCE = 1e-7;
const CHECKS = 40;

/** The steps at which the two surrogates are compared, crowded early. */
export function checkedSteps(count: number): number[] {
  return spreadSteps(count, CHECKS, 2);
}

/** A surrogate with fewer modes and fewer cells, and where its coefficients stand among the finer one's. */
export interface Coarser<Kind> {
  readonly reduction: Kind;
  readonly places: readonly number[];
}

export function coarser(reduction: Reduction): Coarser<Reduction> {
  const counts = reduction.space.fields.map(({ modes }) => Math.floor(COARSE_SHARE * modes.columns));
  const samples = reduction.samples.map((sample) => ({ ...sample, ...sample.rough }));
  return { reduction: truncated({ ...reduction, samples }, counts), places: leadingPlaces(reduction.space, counts) };
}

export function coarserWindows(fine: WindowedReduction): Coarser<WindowedReduction> {
  const parts = fine.windows.map((window) => coarser(window.reduction));
  const reduction = joined(
    fine.windows.map(({ from, transfer }, index) => ({
      from,
      reduction: parts[index].reduction,
      transfer:
        parts[index - 1]?.places.map((j) => Float64Array.from(parts[index].places, (i) => transfer[j][i])) ?? [],
    })),
  );
  const finePlaces = windowPlaces(fine);
  const places: number[] = [];
  for (const [index, own] of windowPlaces(reduction).entries())
    for (const [i, place] of own.entries()) places[place] = finePlaces[index][parts[index].places[i]];
  return { reduction, places };
}

/** How the coarser surrogate is run. */
export function coarseTask({ problem, settings, ...task }: Task): Task {
  const tolerance = Math.max(settings.tolerance, COARSE_TOLERANCE);
  return { ...task, problem: { ...problem, outputs: [] }, settings: { ...settings, tolerance, coupling: "newton" } };
}

/**
 * The hierarchical estimate: the gap between a surrogate and a coarser one, as an NRMSE. It needs no mesh.
 * It is no bound, and says nothing of what both lack, so training scales it against true errors.
 */
export class GapEstimator {
  readonly steps: readonly number[];
  private readonly starts: number[];
  private readonly ranges: FieldRanges;

  constructor(
    private readonly task: Task,
    space: TrialSpace,
    private readonly coarse: Stepper,
    private readonly places: readonly number[],
  ) {
    this.starts = coefficientStarts(space);
    this.steps = checkedSteps(task.times.length);
    this.ranges = new FieldRanges(task.problem.fields, space);
  }

  /** Per field, from the surrogate's coefficients at `steps`. It is infinite if the coarse surrogate fails. */
  gaps(states: readonly Float64Array[]): number[] {
    const { coarse, starts } = this;
    const { problem, times } = this.task;
    const gaps = problem.fields.map(() => 0);
    try {
      coarse.start();
      const ranges = this.ranges.over(times[0] > 0 ? [this.coarseState(), ...states] : states);
      for (let check = 0, step = 0; check < states.length; check++) {
        for (; step <= this.steps[check]; step++) coarse.advanceTo(times[step]);
        const other = this.coarseState();
        for (const field of gaps.keys()) {
          let squares = 0;
          for (let j = starts[field]; j < starts[field + 1]; j++) squares += (states[check][j] - other[j]) ** 2;
          gaps[field] = Math.max(gaps[field], Math.sqrt(squares) / ranges[field]);
        }
      }
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      gaps.fill(Infinity);
    }
    return gaps;
  }

  private coarseState(): Float64Array {
    const state = new Float64Array(this.starts[this.starts.length - 1]);
    for (const [i, place] of this.places.entries()) state[place] = this.coarse.state[i];
    return state;
  }
}
