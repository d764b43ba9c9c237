// SUTRA's gravity may point anywhere. Here it points down z, so the mesh is turned if need be.
import type { Axis } from "../../fullorder/mesh/mesh.js";
import { principalDirections } from "../../fullorder/processes/directional-dispersion.js";
import type { Deck, Remarks } from "../formats/sutra/deck.js";
import { brief } from "../wording.js";
import { tidy } from "./tables.js";

const DEGREES = 180 / Math.PI;
// Decks give 2πr to a few digits.
const AXIAL_TOLERANCE = 1e-3;

export interface Frame {
  readonly axes: readonly Axis[];
  readonly isAxisymmetric: boolean;
  /** Its size. */
  readonly gravity: number;
  /** From SUTRA's coordinates to those along `axes`. */
  place(coordinates: readonly number[]): number[];
  /** From SUTRA's angles to angle, and in 3D dip and roll. */
  turns(angles: readonly number[]): number[];
}

export function frameOf({ controls: { dimension }, gravity, gravityOrigin, nodes }: Deck, remarks: Remarks): Frame {
  const size = Math.hypot(...gravity);
  const isTurned = size > 0 && gravity[dimension - 1] !== -size;
  const rows = isTurned ? uprightAxes(gravity.map((part) => -part / size)) : undefined;
  const turned = (vector: readonly number[]): number[] =>
    rows?.map((row) => row.reduce((sum, part, axis) => sum + part * vector[axis], 0)) ?? vector.slice(0, dimension);
  if (rows)
    remarks.note(
      gravityOrigin,
      `gravity does not point down the last axis, so the mesh is turned: the new axes are ${rows.map((row) => `[${row.map((part) => brief(part, 4))}]`).join(", ")}`,
      "Compare results by the nodes' numbers.",
    );
  const isRing = ({ x, z }: Deck["nodes"][number]): boolean => Math.abs(z - 2 * Math.PI * x) <= AXIAL_TOLERANCE * z;
  return {
    axes: dimension === 3 ? ["x", "y", "z"] : ["x", size > 0 ? "z" : "y"],
    isAxisymmetric: dimension === 2 && size > 0 && !isTurned && nodes.every(isRing),
    gravity: size,
    place: turned,
    turns([angle, elevation = 0, roll = 0]: readonly number[]): number[] {
      if (!rows) return [angle, -elevation, roll].slice(0, dimension === 3 ? 3 : 1);
      const [first, second] = principalDirections(angle, -elevation, roll).map(turned);
      const heading = DEGREES * Math.atan2(first[1], first[0]);
      if (dimension === 2) return [tidy(heading)];
      const dip = DEGREES * Math.atan2(-first[2], Math.hypot(first[0], first[1]));
      const [, level, upward] = principalDirections(heading, dip).map((direction) =>
        direction.reduce((sum, part, axis) => sum + part * second[axis], 0),
      );
      return [heading, dip, DEGREES * Math.atan2(upward, level)].map(tidy);
    },
  };
}

/** Right-handed axes, of which the last is `up`. */
function uprightAxes(up: readonly number[]): number[][] {
  const [x, y, z] = up;
  if (up.length === 2) return [[y, -x], [...up]];
  const level = Math.hypot(y, z);
  const second = level > 0 ? [0, z / level, -y / level] : [0, 1, 0];
  return [[second[1] * z - second[2] * y, second[2] * x, -second[1] * x], second, [...up]];
}
