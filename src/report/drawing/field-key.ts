// What a map's lines and places are called.
import { formatResolved, formatUnit, withUnit } from "../format.js";
import { isFlat, spanOf } from "../range.js";
import type { FieldScale } from "../views/frames.js";
import { linearTicks, type Tick } from "./axes.js";
import type { Point, Surface } from "./surface.js";

/** The customary isochlors, as percentages of the way from fresh to salt. */
const ISOCHLOR_PERCENTAGES = [10, 25, 50, 75, 90];

export function isolineLevels({ isPhysical, range, core }: FieldScale): Tick[] {
  if (isPhysical) {
    return ISOCHLOR_PERCENTAGES.map((percentage) => ({
      value: range[0] + (percentage / 100) * spanOf(range),
      label: `${percentage}%`,
    }));
  }
  if (isFlat(range)) return [];
  // A level at the very end of the range would trace the round-off on a plateau.
  const margin = spanOf(range) / 100;
  const levels = core ? linearTicks(core, 8) : linearTicks(range, 7);
  return levels.filter(({ value }) => value > range[0] + margin && value < range[1] - margin);
}

/** What the labels on the isolines mean. */
export function isolineKey({ isPhysical, range, core, unit }: FieldScale): string {
  const labels = unit === "" ? "labels are dimensionless" : `labels in ${formatUnit(unit)}`;
  if (!isPhysical) return core ? `${labels}; none where the scale is compressed` : labels;
  const ends = range.map((end) => formatResolved(end, spanOf(range) / 1000));
  return `at ${ISOCHLOR_PERCENTAGES.join(", ")}% of the range ${withUnit(ends.join(" to "), unit)}`;
}

export function describePoint(
  point: Point,
  axes: readonly string[],
  { xRange, yRange }: Surface,
  unit: string,
): string {
  const coordinates = [xRange, yRange].map(
    (range, i) => `${axes[i]} = ${withUnit(formatResolved(point[i], spanOf(range) / 500), unit)}`,
  );
  return coordinates.join(", ");
}
