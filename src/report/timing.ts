import { formatCount, formatNumber } from "./format.js";

/** In seconds. */
export interface Timing {
  full?: number;
  reduced?: number;
  train?: number;
  /** False when one of the models did not do the whole job, which makes a ratio meaningless. */
  isComparable: boolean;
}

/** Two digits are all that a timing repeats to. */
export function speedUpText({ full, reduced, isComparable }: Timing): string | undefined {
  return full && reduced && isComparable ? `${formatNumber(Number((full / reduced).toPrecision(2)))}×` : undefined;
}

/** How many runs repay the training; Infinity when the surrogate is not faster. */
export function breakEvenRuns({ full, reduced, train, isComparable }: Timing): number | undefined {
  if (!full || !reduced || !isComparable || train === undefined) return undefined;
  return full > reduced ? Math.ceil(train / (full - reduced)) : Infinity;
}

export function breakEvenSentence(timing: Timing): string | undefined {
  const runs = breakEvenRuns(timing);
  if (runs === undefined) return undefined;
  if (runs === Infinity) return "It is no faster than the full model, so its training is never repaid.";
  return `The time it saves repays its training after ${formatCount(runs, "run")}.`;
}
