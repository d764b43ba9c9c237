import { columnsOf } from "../numerics/dense/matrix.js";
import { sortedUnion } from "../numerics/index-lists.js";
import { type Field, fieldStarts } from "../numerics/problem.js";
import { BasisRows } from "./basis-rows.js";
import { orScale } from "./errors.js";
import type { TrialSpace } from "./trial-space.js";

const SENTINEL_MODES = 12;

/** Reads the fields' ranges without work on the mesh, where the offset and the leading modes have their extremes. */
export class FieldRanges {
  private readonly sentinels: BasisRows;
  private readonly owners: Int32Array;

  constructor(
    private readonly fields: readonly Field[],
    space: TrialSpace,
  ) {
    const firsts = fieldStarts(fields);
    const rows = sortedUnion(
      space.fields.map(({ modes, lifting }, field) =>
        [
          space.offset.subarray(firsts[field], firsts[field + 1]),
          ...columnsOf(lifting),
          ...columnsOf(modes).slice(0, SENTINEL_MODES),
        ].flatMap((vector) => extremesOf(vector).map((row) => firsts[field] + row)),
      ),
    );
    this.sentinels = new BasisRows(space, rows);
    this.owners = rows.map((row) => firsts.findLastIndex((first) => first <= row));
  }

  /** Per field, over some vectors of coefficients. A field that is constant gives its scale. */
  over(states: readonly Float64Array[]): number[] {
    const bounds = this.fields.map(() => ({ low: Infinity, high: -Infinity }));
    for (const state of states) {
      const values = this.sentinels.expand(state);
      for (let row = 0; row < values.length; row++) {
        const own = bounds[this.owners[row]];
        own.low = Math.min(own.low, values[row]);
        own.high = Math.max(own.high, values[row]);
      }
    }
    return bounds.map(({ low, high }, field) => orScale(high - low, this.fields[field].scale));
  }
}

/** The places of the least and the largest value. */
export function extremesOf(vector: Float64Array): [number, number] {
  let [least, largest] = [0, 0];
  for (let i = 1; i < vector.length; i++) {
    if (vector[i] < vector[least]) least = i;
    if (vector[i] > vector[largest]) largest = i;
  }
  return [least, largest];
}
