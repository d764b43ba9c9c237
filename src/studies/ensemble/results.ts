import type { Values } from "../../model/scenario.js";
import type { Summary } from "../results.js";
import type { Effort } from "../study.js";

/** A share of the members, with its 95% interval. That also allows for failed members, and for the surrogate's error. */
export interface Probability {
  readonly probability: number;
  readonly low: number;
  readonly high: number;
}

/** Of one observation at one time, over the `members` that have a value. Without any, the figures are NaN. */
export interface Statistics {
  readonly members: number;
  readonly mean: number;
  readonly deviation: number;
  readonly minimum: number;
  readonly maximum: number;
  /** By share, such as "0.95". */
  readonly quantiles: Readonly<Record<string, number>>;
}

/** With its 95% interval. */
export interface SobolIndex {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export interface FailedMember {
  /** From 1, among the members or the runs for the Sobol indices. */
  readonly member: number;
  readonly design: "members" | "sensitivity";
  readonly parameters: Values;
  readonly cause: string;
}

/** A member of the surrogate's, run again on the full model. */
export interface MemberCheck {
  readonly member: number;
  /** Why it was chosen, such as "highest toe". */
  readonly reason: string;
  readonly parameters: Values;
  /** By field. The first is NaN if the full model failed. */
  readonly nrmse: Readonly<Record<string, number>>;
  readonly estimate: Readonly<Record<string, number>>;
  /** Each at the last time, and the largest difference between the two at any. */
  readonly observations: Readonly<Record<string, { full: number; reduced: number; maxAbsolute: number }>>;
}

/** What the command prints with `--json`, where NaN becomes null. */
export interface EnsembleSummary
  extends Effort,
    Pick<Summary, "nodes" | "steps" | "tolerance" | "toleranceMet" | "warnings"> {
  readonly members: number;
  /** Those of them that are full runs, and those that have no result. */
  readonly fullMembers: number;
  readonly failedMembers: number;
  /** The first hundred. failures.csv has them all. */
  readonly failures: readonly FailedMember[];
  /** By observation, at the last time. */
  readonly statistics: Readonly<Record<string, Statistics>>;
  /** By threshold on an observation. */
  readonly exceedance: Readonly<Record<string, { atEnd: Probability; atAnyTime: Probability }>>;
  /** By observation and uncertain input, at the last time. */
  readonly sensitivity?: Readonly<Record<string, Readonly<Record<string, { first: SobolIndex; total: SobolIndex }>>>>;
  readonly checks: readonly MemberCheck[];
  /** By field, the largest among the checks. */
  readonly errors?: Readonly<Record<string, { nrmse: number }>>;
  /** How often the surrogate was rebuilt. */
  readonly updates?: number;
  /** Also the mean of a reduced run with its estimate; and all training, with its own full runs, on one thread. */
  readonly seconds: Effort["seconds"] & { readonly reduced?: number; readonly train?: number };
  /** What full runs alone would have cost, over the cost of the whole study, both on one thread. */
  readonly speedup?: number;
}

export interface Ensemble {
  readonly summary: EnsembleSummary;
  /** The ends of some of the steps, the last among them. */
  readonly times: Float64Array;
  /** By observation, for each of those times. */
  readonly statistics: Readonly<Record<string, readonly Statistics[]>>;
  /** By threshold: that it is crossed at each of those times, and that it has been by then. */
  readonly exceedance: Readonly<Record<string, readonly { atTime: Probability; byThen: Probability }[]>>;
  /** By axis, a value per node. */
  readonly coordinates: Readonly<Record<string, Float64Array>>;
  /** A value per node under FIELD.mean, FIELD.deviation and probability.THRESHOLD. */
  readonly maps: readonly { time: number; fields: Readonly<Record<string, Float64Array>> }[];
}
