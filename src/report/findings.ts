import type { ReportData, ReportError, ReportField } from "./data.js";
import type { Timing } from "./timing.js";

export type VerifiedField = ReportField & { error: ReportError };
export type EstimatedField = ReportField & { estimate: number };

/** Concentration is what a reader of an intrusion study looks for first. */
export function concentrationFirst<Item>(items: Item[], nameOf: (item: Item) => string): Item[] {
  const rank = (item: Item): number => (["concentration", "temperature"].includes(nameOf(item)) ? 0 : 1);
  return items.toSorted((a, b) => rank(a) - rank(b));
}

/** The fields that were compared over at least one step. */
export function verifiedFields({ fields, times }: ReportData): VerifiedField[] {
  const verified = fields.filter((field): field is VerifiedField => field.error !== undefined && times.length > 0);
  return concentrationFirst(verified, (field) => field.name);
}

/** An error that is not a number comes from a surrogate that diverged, so it counts as the worst. */
export function worstOf<Item>(items: readonly Item[], errorOf: (item: Item) => number): Item | undefined {
  const badness = (item: Item): number => (Number.isNaN(errorOf(item)) ? Infinity : errorOf(item));
  return items.toSorted((a, b) => badness(b) - badness(a))[0];
}

export function worstField(data: ReportData): VerifiedField | undefined {
  return worstOf(verifiedFields(data), ({ error }) => error.nrmse);
}

export function estimatedFields({ fields }: ReportData): EstimatedField[] {
  const estimated = fields.filter((field): field is EstimatedField => field.estimate !== undefined);
  return concentrationFirst(estimated, (field) => field.name);
}

export function worstEstimate(data: ReportData): EstimatedField | undefined {
  return worstOf(estimatedFields(data), ({ estimate }) => estimate);
}

/** True when the run goes on beyond the last snapshot. */
export function forecasts({ surrogate, steady, times }: ReportData): boolean {
  return surrogate !== undefined && !steady && times[times.length - 1] > surrogate.trainedUntil * (1 + 1e-9);
}

/** True when the results come from the surrogate alone. */
export function isPrediction({ fields }: ReportData): boolean {
  return fields.some((field) => field.reduced) && !fields.some((field) => field.full);
}

export function toleranceOf({ course, surrogate }: ReportData): number | undefined {
  return (course ?? surrogate)?.tolerance;
}

/** What the `reduced` values come from. */
export function reducedName({ course }: ReportData): "Adaptive run" | "Surrogate" {
  return course ? "Adaptive run" : "Surrogate";
}

/** True when there are enough steps for a chart against time. */
export function hasHistory({ steady, times }: ReportData): boolean {
  return !steady && times.length > 1;
}

export function timingOf(data: ReportData): Timing {
  const isComparable = data.failure === undefined && Number.isFinite(worstField(data)?.error.nrmse ?? 0);
  return { ...data.seconds, train: data.surrogate?.trainSeconds, isComparable };
}
