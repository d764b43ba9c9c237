import type { Range } from "../range.js";
import type { Timing } from "../timing.js";
import type { CheckedScenario, SamplesData } from "./data.js";

/** An estimate is of use between these multiples of the true error. */
export const USEFUL_FACTORS: Range = [0.5, 10];
export const USEFUL_WORDING: string = `${USEFUL_FACTORS.join(" to ")} times the true error`;

export function hasFailed({ failure, nrmse }: CheckedScenario): boolean {
  return failure !== undefined || !nrmse.every(Number.isFinite);
}

export function completed({ scenarios }: SamplesData): CheckedScenario[] {
  return scenarios.filter((scenario) => !hasFailed(scenario));
}

/** True also for an error that is not a number. */
export function exceeds(errors: number[], tolerance: number = Infinity): boolean {
  return !errors.every((error) => error <= tolerance);
}

export function isUseful(estimate: number, nrmse: number): boolean {
  return estimate >= USEFUL_FACTORS[0] * nrmse && estimate <= USEFUL_FACTORS[1] * nrmse;
}

/** Over the scenarios that ran to the end. */
export function largestError(data: SamplesData): { field: string; nrmse: number } | undefined {
  const errors = completed(data).flatMap(({ nrmse }) => data.fields.map((field, i) => ({ field, nrmse: nrmse[i] })));
  return errors.sort((a, b) => b.nrmse - a.nrmse)[0];
}

/** A run that stopped early says nothing about speed. */
export function medianTiming(data: SamplesData): Timing {
  const runs = completed(data);
  const [full, reduced] = (["full", "reduced"] as const).map((model) =>
    runs
      .map(({ seconds }) => seconds[model])
      .sort((a, b) => a - b)
      .at(runs.length >> 1),
  );
  return { full, reduced, train: data.trainSeconds, isComparable: true };
}
