import type { Point } from "./surface.js";

/** The pixels that a mark or a label covers. */
export interface Patch {
  centre: Point;
  halfWidth: number;
  halfHeight: number;
}

const GAP = 2;

export function squarePatch(centre: Point, radius: number): Patch {
  return { centre, halfWidth: radius, halfHeight: radius };
}

export function isClear({ centre: [x, y], halfWidth, halfHeight }: Patch, taken: readonly Patch[]): boolean {
  return taken.every(
    (other) =>
      Math.abs(other.centre[0] - x) > other.halfWidth + halfWidth + GAP ||
      Math.abs(other.centre[1] - y) > other.halfHeight + halfHeight + GAP,
  );
}

export function liesWithin(
  { centre: [x, y], halfWidth, halfHeight }: Patch,
  { left, top, width, height }: Record<"left" | "top" | "width" | "height", number>,
): boolean {
  return (
    Math.abs(x - left - width / 2) < width / 2 - halfWidth - GAP &&
    Math.abs(y - top - height / 2) < height / 2 - halfHeight - GAP
  );
}
