// What the page is told of its surrogate before the solver has started. Numbers are in model units.
import type { Axis } from "../../fullorder/mesh/mesh.js";
import type { Ranged } from "../model/scenario.js";
import type { WrittenUnit } from "../report/collect/written-units.js";
import type { Range } from "../report/range.js";
import type { FieldScale } from "../report/views/frames.js";

export interface Outline {
  readonly title: string;
  /** Begins the names of downloads. */
  readonly stem: string;
  readonly dials: readonly Dial[];
  readonly fields: readonly FieldScale[];
  readonly gauges: readonly Gauge[];
  readonly clock: Clock;
  readonly lengthUnit: string;
  readonly fluxUnit: string;
  /** Of a 3D mesh: its extent along each axis, and where the opening slice crosses that. */
  readonly volume?: Record<Axis, { readonly range: Range; readonly at: number }>;
  readonly tolerance?: number;
}

/** A parameter with a slider. */
export interface Dial extends Ranged, WrittenUnit {
  readonly label: string;
  /** At opening. */
  readonly value: number;
  /** The pilot points or the expansion that it belongs to. */
  readonly group?: string;
}

/** An observation with a chart. */
export interface Gauge {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  /** What it reaches over the trained ranges, so that its axis can stand still. */
  readonly reach?: Range;
}

export interface Clock extends WrittenUnit {
  /** The steps that the scrubber stops at, and their times. */
  readonly steps: readonly number[];
  readonly times: readonly number[];
  readonly isSteady: boolean;
  /** The time of the last snapshot, if the run goes on beyond it. */
  readonly trainedUntil?: number;
}
