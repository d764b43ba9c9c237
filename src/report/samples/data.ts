import type { ReportHeading, ReportTraining } from "../data.js";

/** A check of a surrogate against the full model on scenarios that it has not seen. */
export interface SamplesData extends ReportHeading {
  fields: string[];
  training: ReportTraining;
  trainSeconds: number;
  tolerance?: number;
  scenarios: CheckedScenario[];
}

export interface CheckedScenario {
  /** One for each of the training's ranges. */
  values: number[];
  /** One for each field; NaN where there is none. */
  nrmse: number[];
  estimate: number[];
  seconds: { full: number; reduced: number };
  /** Why one of the two models did not reach the end. */
  failure?: string;
}
