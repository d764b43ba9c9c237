import { positionsOf, range } from "../index-lists.js";
import type { Problem } from "../problem.js";

export function freeUnknowns({ initial, fixed }: Problem): Int32Array {
  const places = positionsOf(fixed?.unknowns ?? new Int32Array(), initial.length);
  return range(0, initial.length).filter((unknown) => places[unknown] < 0);
}

/** Writes the fixed values at a time into a state. */
export function fixedValueWriter({ fixed }: Problem): (state: Float64Array, time: number) => void {
  if (!fixed) return () => {};
  const { unknowns, dependsOnTime } = fixed;
  const atStart = Float64Array.from(unknowns, (_, index) => fixed.value(index, 0));
  return (state, time) => {
    for (let i = 0; i < unknowns.length; i++) state[unknowns[i]] = dependsOnTime ? fixed.value(i, time) : atStart[i];
  };
}
