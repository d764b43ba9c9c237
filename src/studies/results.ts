import type { FieldErrors } from "../../rom/errors.js";
import type { Control } from "../execution/progress.js";
import type { ParameterValues } from "../model/definition.js";

export interface RunOptions extends Control {
  /** Replace the model's values, for this run only. */
  readonly parameters?: ParameterValues;
  /** The folder for the output files, or for `train` the .rom file. Without it nothing is written. */
  readonly out?: string;
  /** How many full runs may go side by side, on worker threads. The default is 1, on the calling thread. */
  readonly jobs?: number;
  /** The address of a Redis server, such as redis://host:6379. Full runs then go to its workers, and not to threads. */
  readonly queue?: string;
}

/** What the command prints with `--json`. Each key is present where it applies. */
export interface Summary {
  readonly nodes: number;
  readonly steps: number;
  /** The values that were used, in model units. */
  readonly parameters: ParameterValues;
  readonly modes?: Readonly<Record<string, number>>;
  /** At the last time, from the full model when it ran. An isochlor that is absent is null. */
  readonly observations?: Readonly<Record<string, number | null>>;
  readonly seconds?: {
    readonly full?: number;
    readonly reduced?: number;
    readonly train?: number;
    readonly adaptive?: number;
  };
  readonly speedup?: number;
  /** The number of runs after which training has paid for itself; null if it never does. */
  readonly breakEven?: number | null;
  /** The full model's relative closure errors, by `water`, `solute`, `heat`, `saltwater`, and LAKE.water or LAKE.solute. */
  readonly budget?: Readonly<Record<string, number>>;
  /** How far concentration, or temperature, left the range of its initial and boundary values, as shares of that range. */
  readonly undershoot?: number;
  readonly overshoot?: number;
  /** The largest cell Péclet number; null where water flows and there is no diffusion. */
  readonly peclet?: number | null;
  readonly errors?: Readonly<Record<string, FieldErrors>>;
  /** By field, the NRMSE as judged without the full model; null if it could not be. */
  readonly estimate?: Readonly<Record<string, number | null>>;
  /** Of an adaptive run: how often it returned to the full model, and how many steps that took, the warm-up included. */
  readonly updates?: number;
  readonly fullSteps?: number;
  /** How many full runs the training made. */
  readonly fullRuns?: number;
  /** After training over ranges: by field, the largest NRMSE on the last `runs` full runs, which it had not seen. */
  readonly validation?: { readonly runs: number; readonly nrmse: Readonly<Record<string, number | null>> };
  /** With that option: whether the full model was run in the surrogate's place. */
  readonly fallback?: boolean;
  /** The largest NRMSE that the model allows, and whether `errors`, and a new surrogate's `validation`, keep to it. */
  readonly tolerance?: number;
  readonly toleranceMet?: boolean;
  readonly warnings: readonly string[];
}

export interface Solution {
  /** The end of each step. */
  readonly times: Float64Array;
  /** A value per step; NaN while an isochlor is absent. */
  readonly observations: Readonly<Record<string, Float64Array>>;
  /** By axis, a value per node. */
  readonly coordinates: Readonly<Record<string, Float64Array>>;
  /** At the last time, a value per node. */
  readonly fields: Readonly<Record<string, Float64Array>>;
}

export interface Result extends Solution {
  readonly summary: Summary;
}

export interface Verification {
  readonly summary: Summary;
  readonly full: Solution;
  readonly reduced: Solution;
}
