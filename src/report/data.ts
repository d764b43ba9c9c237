import type { Interval, Mesh, Point } from "../../fullorder/mesh/mesh.js";
import type { IndexLists } from "../../numerics/index-lists.js";
import type { Range } from "./range.js";

export interface ReportHeading {
  /** The model's name. */
  title: string;
  description?: string;
  /** Name of the model file, without its folder. */
  modelFile: string;
  version: string;
  /** ISO 8601. */
  created: string;
}

/** Everything a report shows. All numbers but times and ranges are in model units; a dimensionless unit is "". */
export interface ReportData extends ReportHeading {
  lengthUnit: string;
  /** That of every time in the report, and its length in the model's unit, which rates keep. */
  timeUnit: string;
  timeScale: number;
  /** A steady run has one frame and one entry in `times`. */
  steady: boolean;
  /** Why the run stopped early. Everything else then covers the steps before that, which may be none. */
  failure?: string;
  warnings: string[];
  /** The set-up, ready to print: mesh, time stepping, materials, boundaries, parameters. */
  setup: ReportTable[];
  /** Its coordinates may be map coordinates near 1e6. */
  mesh: Mesh;
  boundaries: ReportBoundary[];
  wells: ReportWell[];
  /** Times of the stored frames, from 0. */
  frameTimes: number[];
  fields: ReportField[];
  /** End time of every step; each series below has one value per entry. There may be a million. */
  times: Float64Array;
  observations: ReportObservation[];
  budgets: ReportBudget[];
  /** Present when a surrogate took part. */
  surrogate?: ReportSurrogate;
  /** Present for an adaptive run, whose values are then the `reduced` ones. */
  course?: ReportCourse;
  seconds: { full?: number; reduced?: number };
}

export interface ReportTable {
  title: string;
  columns: string[];
  rows: string[][];
}

/** Where a named boundary condition acts. Any of its lists may be empty. */
export interface ReportBoundary {
  name: string;
  /** Node lists: edges in 2D, faces in 3D. */
  faces: IndexLists;
  /** The cells under an areal boundary of a plan, such as recharge. */
  cells: Int32Array;
  /** Those that lie on none of its faces, cells or lines are marked one by one. */
  nodes: Int32Array;
  /** Polylines in the mesh's first two axes, such as rivers and barrier walls. */
  lines?: readonly (readonly (readonly [number, number])[])[];
}

export interface ReportWell {
  name: string;
  at: Point;
  /** The z of the bottom and the top of its screen. */
  screen?: Interval;
}

/** A simulation has `full`, a prediction `reduced`, a verification both and `error`. */
export interface ReportField {
  name: string;
  unit: string;
  /** Nodal values, one array per frame. */
  full?: Float64Array[];
  reduced?: Float64Array[];
  /** The range the physics allows and how far the run left it, as fractions of that range. */
  bounds?: { minimum: number; maximum: number; undershoot: number; overshoot: number };
  error?: ReportError;
  /** The NRMSE as judged without the full model; not finite if it could not be. */
  estimate?: number;
}

export interface ReportError {
  /** Nodal RMSE at each step over the field's range in the whole run; `nrmse` is its largest value. */
  series: Float64Array;
  nrmse: number;
  finalRmse: number;
  maxAbsolute: number;
  finalRelative: number;
  meanRelative: number;
}

export interface ReportObservation {
  name: string;
  /** What is observed, such as "concentration at x = 1.5, z = 0.25". */
  label: string;
  unit: string;
  /** Where a point observation lies. */
  at?: Point;
  /** NaN where there is no value: an isochlor that is absent at that time. */
  full?: Float64Array;
  reduced?: Float64Array;
}

/** The full model's budget, or in a prediction that of the surrogate's fields. */
export interface ReportBudget {
  /** In words, such as "water" or "solute in lagoon". */
  name: string;
  amountUnit: string;
  rateUnit: string;
  /** |total in − total out| over their mean, for the whole run. */
  closure: number;
  /** As in MODFLOW, storage is a line like the others: water released from it counts as in. */
  lines: ReportBudgetLine[];
}

export interface ReportBudgetLine {
  name: string;
  /** Amounts over the whole run, both ≥ 0. In a steady run they are rates. */
  totalIn: number;
  totalOut: number;
  /** In minus out at each step, per unit time. */
  netRate: Float64Array;
  /** Flow through a barrier wall, one way as in and the other as out. It is shown apart and left out of the totals. */
  internal?: boolean;
}

export interface ReportRange {
  name: string;
  /** "" also for a bare number, whose unit is not known. */
  unit: string;
  range: readonly [number, number];
  isLogarithmic: boolean;
  /** In this run, if the report is about one. */
  value?: number;
}

export interface ReportTraining {
  snapshots: number;
  fullRuns: number;
  ranges: ReportRange[];
  /** Flow is linear in every ranged parameter, so the surrogate also holds outside the ranges. */
  superposes: boolean;
  /** By field, the largest NRMSE on the last full runs of the training, which the surrogate had not seen. */
  validation?: { runs: number; nrmse: Record<string, number> };
}

export interface ReportSurrogate extends ReportTraining {
  /** Whether it was trained for this report, whose verdict then covers the validation. */
  isNew?: boolean;
  /** Time of the last snapshot: later results are a forecast. */
  trainedUntil: number;
  /** The whole cost of training: the full runs and the fitting. */
  trainSeconds: number;
  /** The largest NRMSE the model file allows, when it states one. */
  tolerance?: number;
  /** Into how many parts the run is split, where each has a basis of its own. */
  windows?: number;
  bases: ReportBasis[];
}

export interface ReportBasis {
  field: string;
  /** How many modes the surrogate keeps; 0 for a field that never changes. */
  modes: number;
  /** Descending; usually more than `modes`. */
  singularValues: Float64Array;
  /** Nodal values of the first few modes. */
  leadingModes: Float64Array[];
}

export interface ReportCourse {
  /** Absent when the run watches its estimated error alone. */
  indicator?: string;
  /** Whether the threshold follows from the tolerance. */
  isSteered: boolean;
  tolerance?: number;
  updates: number;
  fullSteps: number;
  /** The times at full order. */
  stretches: Range[];
  checks: { times: Float64Array; values: Float64Array; thresholds: Float64Array };
  /** When each reduced stretch began, and when the error was estimated. */
  updateTimes: number[];
  estimateTimes: Float64Array;
  /** The modes at each of the former, and the estimated RMSE over the field's range at each of the latter. */
  fields: { name: string; modes: number[]; estimates: Float64Array }[];
}
