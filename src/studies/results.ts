import type { FieldErrors } from "../../rom/errors.js";
import type { Control } from "../execution/progress.js";
import type { ParameterValues } from "../model/definition.js";

export interface RunOptions extends Control {
  /** Replace the model's values, for this run only. */
  readonly parameters?: ParameterValues;
  /** The folder for the output files, or for `train` the .rom file. Without it nothing is written. */
  readonly out?: string;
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
  readonly seconds?: { readonly full?: number; readonly reduced?: number; readonly train?: number };
  readonly speedup?: number;
  /** The number of runs after which training has paid for itself; null if it never does. */
  readonly breakEven?: number | null;
  /** The full model's relative closure errors. */
  readonly budget?: { readonly water?: number; readonly solute?: number };
  /** How far concentration left the range of its initial and boundary values, as shares of that range. */
  readonly undershoot?: number;
  readonly overshoot?: number;
  /** The largest cell Péclet number; null where water flows and there is no diffusion. */
  readonly peclet?: number | null;
  readonly errors?: Readonly<Record<string, FieldErrors>>;
  /** The largest NRMSE that the model allows, and whether `errors` keep to it. */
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
