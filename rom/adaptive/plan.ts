import type { Problem } from "../../numerics/problem.js";
import type { Task } from "../trial.js";

export const INDICATORS = ["residual", "two-grid", "augmented-residual", "augmented-coarse", "none"] as const;
export type IndicatorName = (typeof INDICATORS)[number];

/** How an adaptive run is steered. Lengths are times. */
export interface AdaptivePlan {
  readonly indicator?: IndicatorName;
  /** The indicator's limit. Without it, and unless the indicator is "none", the run steers by `tolerance`. */
  readonly threshold?: number;
  /** The NRMSE that is aimed at. */
  readonly tolerance?: number;
  /** The length of the first full stretch, and of each later one. Under a tolerance they are the least lengths. */
  readonly warmup?: number;
  readonly window?: number;
  /** The steps that give snapshots in a full stretch, and at which a residual is checked in a reduced one. Ascending. */
  readonly sampledSteps: readonly number[];
  /** Whether an update counts old modes by how much they were last used. */
  readonly weighted: boolean;
  /** Per field. */
  readonly maxModes: number;
}

export interface AdaptiveTask extends Task {
  /** The same equations with their coefficients split into products of place and time. Only the surrogate uses it. */
  readonly separated?: Problem;
  /** For the indicators that need it. */
  readonly coarse?: CoarseTask;
}

/** The same model on a coarser mesh. Its times are some of the fine ones. */
export interface CoarseTask extends Task {
  /** For each of its steps, the fine step that ends at the same time. */
  readonly fineSteps: readonly number[];
  /** Interpolates a state to the fine mesh. */
  refined(state: Float64Array): Float64Array;
}

export function usesCoarseModel(indicator: IndicatorName | undefined): boolean {
  return indicator === "two-grid" || indicator === "augmented-coarse";
}

/** The place of the first entry above `value`, or the length, in an ascending list. */
export function placeAfter(list: ArrayLike<number>, value: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many steps are done once `length` has passed since the first `done`; at least one more. */
export function stepsAfter(times: Float64Array, done: number, length: number): number {
  const end = (times[done - 1] ?? 0) + length * (1 + 1e-9);
  return Math.min(times.length, Math.max(done + 1, placeAfter(times, end)));
}

/** Whether the run chooses its own threshold and lengths. */
export function isSteered(plan: AdaptivePlan): plan is AdaptivePlan & { readonly tolerance: number } {
  return plan.tolerance !== undefined && plan.threshold === undefined && plan.indicator !== "none";
}
