import { divergingScale, sequentialScale } from "../drawing/colour-scale.js";
import { isolineLevels } from "../drawing/field-key.js";
import type { Picture } from "../drawing/field-map.js";
import { FULL_MODEL_STYLE, SURROGATE_STYLE } from "../drawing/palette.js";
import type { Point } from "../drawing/surface.js";
import { capitalise, formatResolved, titleWithUnit, withUnit } from "../format.js";
import { unpack } from "../packing.js";
import type { FieldPayload } from "../payload.js";
import { isFlat, largestMagnitude, spanOf } from "../range.js";
import type { Plate } from "./atlas.js";

type PointDescriber = (point: Point) => string;

/** The values of a frame on one view. `limit` is the largest difference on any view, so that they share a scale. */
interface Frame {
  values: Float64Array;
  difference?: Float64Array;
  limit: number;
}

/** Unpacks one frame of a field. On each view it gives the field and, when both models ran, their difference. */
export function framePictures(
  field: FieldPayload,
  frame: number,
  source: string,
): (plate: Plate, describePoint: PointDescriber) => Picture[] {
  const values = unpack(field.frames[frame]);
  const difference = field.differences && unpack(field.differences[frame]);
  const limit = difference ? largestMagnitude(difference) : 0;
  return ({ offset, surface }, describePoint) => {
    const part = (all: Float64Array): Float64Array => all.subarray(offset, offset + surface.x.length);
    const onView = { values: part(values), difference: difference && part(difference), limit };
    return pictures(field, onView, source, describePoint);
  };
}

function pictures(field: FieldPayload, frame: Frame, source: string, describePoint: PointDescriber): Picture[] {
  const { values, difference, limit } = frame;
  const fields = [{ style: { ...FULL_MODEL_STYLE, label: source }, values }];
  if (difference) fields.push({ style: SURROGATE_STYLE, values: values.map((value, i) => value + difference[i]) });

  const resolution = isFlat(field.range) ? 0 : spanOf(field.core ?? field.range) / 2000;
  const readOut: Picture["readOut"] = ({ point, sample }) => {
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
    scale: sequentialScale(field.range, field.core),
    description: titleWithUnit(capitalise(field.name), field.unit),
    isolines: { levels: isolineLevels(field), fields },
    readOut,
  };
  if (!difference) return [filled];
  const description = titleWithUnit(`Difference in ${field.name}`, field.unit);
  return [filled, { values: difference, scale: divergingScale(limit), description, readOut }];
}
