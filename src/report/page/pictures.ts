import { linearTicks, type Tick } from "../drawing/axes.js";
import { divergingScale, sequentialScale } from "../drawing/colour-scale.js";
import type { Picture } from "../drawing/field-map.js";
import { FULL_MODEL_STYLE, SURROGATE_STYLE } from "../drawing/palette.js";
import type { Point } from "../drawing/surface.js";
import { capitalise, formatResolved, formatUnit, titleWithUnit, withUnit } from "../format.js";
import { unpack } from "../packing.js";
import type { FieldPayload } from "../payload.js";
import { isFlat, largestMagnitude, spanOf } from "../range.js";

/** The customary isochlors, as percentages of the way from fresh to salt. */
const ISOCHLOR_PERCENTAGES = [10, 25, 50, 75, 90];

function isolineLevels({ isPhysical, range }: FieldPayload): Tick[] {
  if (isPhysical) {
    return ISOCHLOR_PERCENTAGES.map((percentage) => ({
      value: range[0] + (percentage / 100) * spanOf(range),
      label: `${percentage}%`,
    }));
  }
  if (isFlat(range)) return [];
  // A level at the very end of the range would trace the round-off on a plateau.
  const margin = spanOf(range) / 100;
  return linearTicks(range, 7).filter(({ value }) => value > range[0] + margin && value < range[1] - margin);
}

/** What the labels on the isolines mean. */
export function isolineKey({ isPhysical, range, unit }: FieldPayload): string {
  if (!isPhysical) return unit === "" ? "labels are dimensionless" : `labels in ${formatUnit(unit)}`;
  const ends = range.map((end) => formatResolved(end, spanOf(range) / 1000));
  return `at ${ISOCHLOR_PERCENTAGES.join(", ")}% of the range ${withUnit(ends.join(" to "), unit)}`;
}

/** One frame of a field and, when both models ran, their difference. */
export function framePictures(
  field: FieldPayload,
  frame: number,
  source: string,
  describePoint: (point: Point) => string,
): Picture[] {
  const values = unpack(field.frames[frame]);
  const difference = field.differences && unpack(field.differences[frame]);
  const limit = difference ? largestMagnitude(difference) : 0;
  const fields = [{ style: { ...FULL_MODEL_STYLE, label: source }, values }];
  if (difference) fields.push({ style: SURROGATE_STYLE, values: values.map((value, i) => value + difference[i]) });

  const resolution = isFlat(field.range) ? 0 : spanOf(field.range) / 2000;
  const readOut: Picture["readOut"] = (point, sample) => {
    const reading = (label: string, nodal: Float64Array, step: number): string =>
      `${label}: ${withUnit(formatResolved(sample(nodal), step), field.unit)}`;
    return [
      describePoint(point),
      ...fields.map((each) => reading(each.style.label, each.values, resolution)),
      ...(difference ? [reading("Difference", difference, limit / 500)] : []),
    ];
  };
  const filled: Picture = {
    values,
    scale: sequentialScale(field.range),
    description: titleWithUnit(capitalise(field.name), field.unit),
    isolines: { levels: isolineLevels(field), fields },
    readOut,
  };
  if (!difference) return [filled];
  const description = titleWithUnit(`Difference in ${field.name}`, field.unit);
  return [filled, { values: difference, scale: divergingScale(limit), description, readOut }];
}
