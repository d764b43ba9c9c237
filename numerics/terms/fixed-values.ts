import { positionsOf, range } from "../index-lists.js";
import type { Problem } from "../problem.js";

export function freeUnknowns({ initial, fixed }: Problem): Int32Array {
  const places = positionsOf(fixed?.unknowns ?? new Int32Array(), initial.length);
  return range(0, initial.length).filter((unknown) => places[unknown] < 0);
}

/** Writes the fixed values at a time into a state. */
export function fixedValueWriter({ fixed }: Problem): (state: Float64Array, time: number) => void {
  if (!fixed) return () => {};
  const values = new Float64Array(fixed.unknowns.length);
  fixed.values(0, values);
  return (state, time) => {
    if (fixed.dependsOnTime) fixed.values(time, values);
    for (let i = 0; i < values.length; i++) state[fixed.unknowns[i]] = values[i];
  };
}
