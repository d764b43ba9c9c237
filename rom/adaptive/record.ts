import type { Moment } from "../../numerics/solve/time-stepper.js";
import type { Reduction } from "../reduced-system.js";
import type { ErrorState } from "./error-equation.js";
import type { Bounds } from "./forcing-watch.js";
import type { Linearization, Reached } from "./full-order.js";
import type { Knowledge } from "./learner.js";
import type { Lesson } from "./pilot.js";

/** What an adaptive run tells of itself. Each `step` is a count of steps done. The lists only grow. */
export interface Log {
  /** Each time that the indicator was held against its threshold. Under a tolerance alone it is the estimate. */
  readonly checks: { readonly step: number; readonly value: number; readonly threshold: number }[];
  /** Per field, the estimated root mean square error. */
  readonly estimates: { readonly step: number; readonly errors: readonly number[] }[];
  /** Each change between full and reduced order, with the modes per field of a reduced stretch. */
  readonly switches: { readonly step: number; readonly modes?: readonly number[] }[];
}

/** A rejected step, kept until the full model has retaken it. */
export interface Doubt {
  readonly step: number;
  readonly state: Float64Array;
  readonly error: Float64Array;
  readonly indicator?: number;
}

/** All that a run remembers. Its members are plain data, and are replaced, never changed. */
export interface Memory {
  step: number;
  /** The last states: nodal at full order, and coefficients otherwise. */
  trail: readonly Reached[];
  readonly offset: Float64Array;
  /** Set at full order. */
  lesson?: Lesson & { readonly snapshots: readonly Moment[]; readonly from: number; readonly work: number };
  doubt?: Doubt;
  knowledge: Knowledge;
  /** Set at reduced order. */
  reduction?: Reduction;
  /** The sums of the coefficients' sizes in this reduced stretch; after it, their means by field. */
  usage?: Float64Array;
  lastUsage?: readonly Float64Array[];
  /** Of the fields, and of the forcings that this reduced stretch has been checked at. */
  bounds: Bounds;
  checked?: Bounds;
  error: ErrorState;
  /** The step after which the next estimate is due. */
  due: number;
  fullSteps: number;
  fullWork: number;
  stepWork: number;
  estimateWork: number;
  /** The work that had been done at the last checkpoint. */
  markedWork: number;
}

/** A run can be taken up from here, and gives the numbers that it would have given. Plain data. */
export interface Checkpoint {
  readonly memory: Readonly<Memory>;
  readonly course: object;
  readonly factoredAt?: Linearization;
  readonly renewalWork: number;
  readonly log: Log;
}

/** The log as it stands, copied only when it is asked for. */
export function logSoFar({ checks, estimates, switches }: Log): () => Log {
  const lengths = [checks.length, estimates.length, switches.length];
  return () => ({
    checks: checks.slice(0, lengths[0]),
    estimates: estimates.slice(0, lengths[1]),
    switches: switches.slice(0, lengths[2]),
  });
}

/** The stretches at full order, from one count of steps to another. */
export function fullStretches({ switches }: Log, done: number): { from: number; to: number }[] {
  return switches
    .flatMap(({ step, modes }, index) => (modes ? [] : { from: step, to: switches[index + 1]?.step ?? done }))
    .filter(({ from, to }) => to > from);
}
