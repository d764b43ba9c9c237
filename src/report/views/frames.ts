import type { ReportField } from "../data.js";
import { type Packed, quantise } from "../packing.js";
import type { FieldPayload } from "../payload.js";
import { finiteRange, isFlat, type Range, spanOf } from "../range.js";
import { coreRange } from "./core-range.js";
import { sampleViews, type View } from "./views.js";

const FRAME_BITS = 16;
/** A difference is read to a 500th of its largest value, so it needs fewer levels than the field. */
const DIFFERENCE_BITS = 10;
/** What the frames of all fields may add to a report. */
const FRAME_BYTES = 5e6;
/** However large the mesh, this many frames are kept. */
const FEWEST_FRAMES = 5;

export type FieldScale = Omit<FieldPayload, "frames" | "differences">;

/** The frames that fit in a report, evenly spread from the first to the last. */
export function affordableFrames(fields: readonly ReportField[], views: readonly View[], count: number): number[] {
  if (count <= FEWEST_FRAMES) return spread(count, count);
  const bytesOf = (frame: number): number =>
    fields
      .flatMap((field) => [packValues(field, views, frame), packDifference(field, views, frame)])
      .reduce((bytes, packed) => bytes + (packed?.codes.length ?? 0), 0);
  const bytesPerFrame = Math.max(bytesOf(count >> 1), bytesOf(count - 1));
  return spread(count, Math.min(count, Math.max(FEWEST_FRAMES, Math.floor(FRAME_BYTES / bytesPerFrame))));
}

function spread(count: number, kept: number): number[] {
  return Array.from({ length: kept }, (_, i) => Math.round((i * (count - 1)) / Math.max(1, kept - 1)));
}

export function framesOf({ full, reduced }: ReportField): Float64Array[] {
  return full ?? reduced ?? [];
}

function packValues(field: ReportField, views: readonly View[], frame: number): Packed {
  return quantise(sampleViews(views, framesOf(field)[frame]), FRAME_BITS);
}

function packDifference({ full, reduced }: ReportField, views: readonly View[], frame: number): Packed | undefined {
  if (!full || !reduced) return undefined;
  const surrogate = reduced[frame] && sampleViews(views, reduced[frame]);
  const difference = sampleViews(views, full[frame]).map((value, i) => (surrogate?.[i] ?? Number.NaN) - value);
  return quantise(difference, DIFFERENCE_BITS);
}

export function packField(field: ReportField, views: readonly View[], kept: readonly number[]): FieldPayload {
  const { full, reduced } = field;
  const sampled = kept.map((frame) => sampleViews(views, framesOf(field)[frame]));
  return {
    ...fieldScale(field, views, sampled),
    frames: sampled.map((values) => quantise(values, FRAME_BITS)),
    differences: full && reduced && kept.flatMap((frame) => packDifference(field, views, frame) ?? []),
  };
}

/** One scale for all frames. `sampled` holds some of them, on the views. */
export function fieldScale(field: ReportField, views: readonly View[], sampled: readonly Float64Array[]): FieldScale {
  const { name, unit, bounds } = field;
  const reached = finiteRange(framesOf(field)) ?? [0, 0];
  const allowed: Range | undefined = bounds && [bounds.minimum, bounds.maximum];
  // A plume far below its source concentration would be invisible on the physical range, and have no isochlors.
  const isPhysical = allowed !== undefined && !isFlat(allowed) && spanOf(reached) > spanOf(allowed) / 2;
  const core = isPhysical ? undefined : coreRange(views, sampled, reached);
  return { name, unit, range: isPhysical ? allowed : reached, core, isPhysical };
}
