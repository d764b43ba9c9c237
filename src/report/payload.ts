// What the renderer embeds in a report for the page script to draw.
import type { Chart } from "./drawing/chart.js";
import type { Packed } from "./packing.js";
import type { Range } from "./range.js";

export interface MeshPayload {
  axes: [string, string];
  lengthUnit: string;
  x: Packed;
  y: Packed;
  triangles: Packed;
  boundaries: { name: string; edges: number[]; nodes: number[] }[];
  points: { name: string; at: [number, number] }[];
}

export interface ViewerPayload {
  /** Whose values `frames` holds. */
  source: "Full model" | "Surrogate";
  /** The time of each frame, ready to print. */
  timeLabels: string[];
  fields: FieldPayload[];
}

export interface FieldPayload {
  name: string;
  unit: string;
  /** The ends of the colour scale, the same in every frame. */
  range: Range;
  /** True when `range` is the one the physics allows; isolines then lie at set shares of it. */
  isPhysical: boolean;
  frames: Packed[];
  /** Surrogate minus full model, on a scale of its own so that small errors survive. */
  differences?: Packed[];
}

/** Series on a logarithmic axis hold log₁₀ of their values, which keeps the small ones precise. */
export type ChartPayload = Chart<Packed>;
