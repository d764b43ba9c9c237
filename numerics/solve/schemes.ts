export const TIME_SCHEMES = ["backward-euler", "crank-nicolson", "bdf2"] as const;
export type TimeScheme = (typeof TIME_SCHEMES)[number];

/**
 * Every scheme is Δstorage = carry·(previous Δstorage) − end·flux(end of step) − start·flux(start of step).
 * A budget that sums its flows by the same rule closes exactly.
 */
export interface StepWeights {
  readonly end: number;
  readonly start: number;
  readonly carry: number;
}

// BDF2 is zero-stable only while each step is less than 1 + √2 times the one before.
const BDF2_LARGEST_RATIO = 1 + Math.SQRT2;

export function stepWeights(scheme: TimeScheme, length: number, previousLength: number): StepWeights {
  if (scheme === "crank-nicolson") return { end: length / 2, start: length / 2, carry: 0 };
  const ratio = length / previousLength;
  if (scheme === "backward-euler" || !(ratio < BDF2_LARGEST_RATIO)) return { end: length, start: 0, carry: 0 };
  return { end: (length * (1 + ratio)) / (1 + 2 * ratio), start: 0, carry: ratio ** 2 / (1 + 2 * ratio) };
}
