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

/** The times of both models, unless one of them did not do the whole job, which would make a ratio meaningless. */
function comparableSeconds(data: ReportData): [full: number, reduced: number] | undefined {
  const { full, reduced } = data.seconds;
  const completed = data.failure === undefined && Number.isFinite(worstField(data)?.error.nrmse ?? 0);
  return full && reduced && completed ? [full, reduced] : undefined;
}

export function speedUpText(data: ReportData): string | undefined {
  const seconds = comparableSeconds(data);
  return seconds && `${formatNumber(seconds[0] / seconds[1], 2)}×`;
}

/** How many runs repay the training; Infinity when the surrogate is not faster. */
export function breakEvenRuns(data: ReportData): number | undefined {
  const seconds = comparableSeconds(data);
  if (!seconds || !data.surrogate) return undefined;
  const saving = seconds[0] - seconds[1];
  return saving > 0 ? Math.ceil(data.surrogate.trainSeconds / saving) : Infinity;
}
