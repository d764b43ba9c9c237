// What the renderer embeds in a report for the page script to draw.
import type { Chart } from "./drawing/chart.js";
import type { Landmarks } from "./drawing/landmark-types.js";
import type { Packed } from "./packing.js";
import type { Range } from "./range.js";

export interface MeshPayload {
  lengthUnit: string;
  views: ViewPayload[];
}

/** A whole 2D mesh; or of a 3D one a horizontal slice, the top or bottom surface, or a vertical section. */
export type ViewKind = "whole" | "level" | "surface" | "section";

export interface ViewPayload {
  kind: ViewKind;
  /** What runs across and up the drawing, and over which ranges. */
  axes: readonly [string, string];
  ranges: [Range, Range];
  x: Packed;
  y: Packed;
  triangles: Packed;
  landmarks: Landmarks;
}

export interface ViewerPayload {
  /** Whose values `frames` holds. */
  source: "Full model" | "Surrogate" | "Adaptive run" | "Ensemble";
  /** The time of each frame, ready to print. */
  timeLabels: string[];
  fields: FieldPayload[];
}

export interface FieldPayload {
  name: string;
  unit: string;
  /** The ends of the colour scale, the same in every frame. */
  range: Range;
  /** The part of `range` that gets most of the colours, when the rest belongs to narrow peaks. */
  core?: Range;
  /** True when `range` is the one the physics allows; isolines then lie at set shares of it. */
  isPhysical: boolean;
  /** Each holds the values at the vertices of all the views, end to end. */
  frames: Packed[];
  /** Surrogate minus full model, on a scale of its own so that small errors survive. */
  differences?: Packed[];
}

/** Series on a logarithmic axis hold log₁₀ of their values, which keeps the small ones precise. */
export type ChartPayload = Chart<Packed>;
