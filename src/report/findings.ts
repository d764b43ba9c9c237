import type { ReportData, ReportError, ReportField } from "./data.js";
import { formatNumber } from "./format.js";

export type VerifiedField = ReportField & { error: ReportError };

/** Concentration is what a reader of an intrusion study looks for first. */
export function concentrationFirst<Item>(items: Item[], nameOf: (item: Item) => string): Item[] {
  const rank = (item: Item): number => (nameOf(item) === "concentration" ? 0 : 1);
  return items.toSorted((a, b) => rank(a) - rank(b));
}

/** The fields that were compared over at least one step. */
export function verifiedFields({ fields, times }: ReportData): VerifiedField[] {
  const verified = fields.filter((field): field is VerifiedField => field.error !== undefined && times.length > 0);
  return concentrationFirst(verified, (field) => field.name);
}

/** An error that is not a number comes from a surrogate that diverged, so it counts as the worst. */
export function worstField(data: ReportData): VerifiedField | undefined {
  const badness = ({ error }: VerifiedField): number => (Number.isNaN(error.nrmse) ? Infinity : error.nrmse);
  return verifiedFields(data).sort((a, b) => badness(b) - badness(a))[0];
}

/** True when the results come from the surrogate alone. */
export function isPrediction({ fields }: ReportData): boolean {
  return fields.some((field) => field.reduced) && !fields.some((field) => field.full);
}

/** True when there are enough steps for a chart against time. */
export function hasHistory({ steady, times }: ReportData): boolean {
  return !steady && times.length > 1;
}

export function speedUpText({ seconds: { full, reduced } }: ReportData): string | undefined {
  return full && reduced ? `${formatNumber(full / reduced, 2)}×` : undefined;
}

/** How many runs repay the training; Infinity when the surrogate is not faster. */
export function breakEvenRuns({ seconds: { full, reduced }, surrogate }: ReportData): number | undefined {
  if (full === undefined || reduced === undefined || !surrogate) return undefined;
  return full > reduced ? Math.ceil(surrogate.trainSeconds / (full - reduced)) : Infinity;
}
