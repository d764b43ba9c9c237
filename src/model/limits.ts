import type { Dimension } from "./units.js";

/** The values that a setting may take. */
export interface Limit {
  readonly wording: string;
  allows(value: number): boolean;
}

export const POSITIVE: Limit = { wording: "above 0", allows: (value) => value > 0 };
export const NOT_NEGATIVE: Limit = { wording: "of 0 or more", allows: (value) => value >= 0 };
export const FRACTION: Limit = { wording: "above 0 and at most 1", allows: (value) => value > 0 && value <= 1 };
export const FINITE: Limit = { wording: "that is a finite number", allows: () => true };

export interface Expectation {
  /** Undefined where any will do, as for a parameter. */
  readonly dimension?: Dimension;
  /** A second dimension that means the same, as a volume rate does for a section of unit width. */
  readonly alternative?: Dimension;
  readonly limit?: Limit;
}
