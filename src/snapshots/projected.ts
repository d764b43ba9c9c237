// The passes over a field's snapshots. Only a few numbers are kept of each.
import { BasisRows } from "../../rom/basis-rows.js";
import { orScale } from "../../rom/errors.js";
import { extremesOf } from "../../rom/field-ranges.js";
import { coefficientStarts, type TrialSpace } from "../../rom/trial-space.js";
import { type Control, pause } from "../execution/progress.js";
import type { SnapshotSet } from "./snapshot-set.js";
import type { Evaluator, SnapshotSurrogate } from "./surrogate.js";

const SLICE_MILLISECONDS = 50;

export interface Extent {
  readonly low: number;
  readonly high: number;
}

/** Shows `visit` every snapshot of a field, and returns the extent of each. */
export async function pass(
  { fields, rows }: SnapshotSet,
  field: number,
  control: Control,
  visit: (row: number, values: Float64Array) => void,
): Promise<Extent[]> {
  const extents = new Array<Extent>(rows.length);
  let [done, due] = [0, 0];
  for (const [row, values] of fields[field].snapshots()) {
    const [low, high] = extremesOf(values).map((node) => values[node]);
    extents[row] = { low, high };
    visit(row, values);
    done++;
    if (performance.now() < due) continue;
    await pause(control, { stage: `reading ${fields[field].name}`, done, total: rows.length });
    due = performance.now() + SLICE_MILLISECONDS;
  }
  return extents;
}

export function rangeOver(extents: readonly Extent[], rows: Iterable<number>): number {
  let [low, high] = [Infinity, -Infinity];
  for (const row of rows) [low, high] = [Math.min(low, extents[row].low), Math.max(high, extents[row].high)];
  return high - low;
}

/** Snapshots in a trial space whose modes are orthonormal in the mean over the nodes. */
export interface Projected {
  /** Per snapshot. */
  readonly coefficients: readonly Float64Array[];
  /** Per field and snapshot: its extent, and the mean square of what the modes leave out. */
  readonly fields: readonly { readonly extents: readonly Extent[]; readonly lost: Float64Array }[];
}

export async function project(set: SnapshotSet, space: TrialSpace, control: Control): Promise<Projected> {
  const starts = coefficientStarts(space);
  const coefficients = set.rows.map(() => new Float64Array(starts[space.fields.length]));
  const fields = [];
  for (const [field, { nodes }] of set.fields.entries()) {
    const offset = space.offset.subarray(field * nodes, (field + 1) * nodes);
    const basis = new BasisRows({ offset, fields: [space.fields[field]] });
    const lost = new Float64Array(set.rows.length);
    const extents = await pass(set, field, control, (row, values) => {
      const own = coefficients[row].subarray(starts[field], starts[field + 1]);
      basis.addProjection(
        values.map((value, node) => (value - offset[node]) / nodes),
        own,
      );
      lost[row] = squaredDistance(basis.expand(own), values) / nodes;
    });
    fields.push({ extents, lost });
  }
  return { coefficients, fields };
}

/** Per field, the NRMSE over some `rows` of a `run`. What the modes leave out is orthogonal to the rest of the error. */
export function errorsOf(
  { reduction, fields }: Pick<SnapshotSurrogate, "reduction" | "fields">,
  evaluator: Evaluator,
  { rows: cases }: SnapshotSet,
  projected: Projected,
  { run, rows }: { readonly run: readonly number[]; readonly rows: readonly number[] },
): { errors: number[]; gaps: number[] } {
  const starts = coefficientStarts(reduction.space);
  const { values } = cases[run[0]];
  const times = rows.map((row) => cases[row].time);
  const predicted = times.map((time) => evaluator.coefficients(values, time));
  const errors = projected.fields.map(({ extents, lost }, field) => {
    const own = (all: Float64Array): Float64Array => all.subarray(starts[field], starts[field + 1]);
    const squares = rows.map(
      (row, i) => lost[row] + squaredDistance(own(predicted[i]), own(projected.coefficients[row])),
    );
    return Math.sqrt(squares.reduce((a, b) => Math.max(a, b))) / orScale(rangeOver(extents, run), fields[field].scale);
  });
  return { errors, gaps: evaluator.gaps(values, times) };
}

function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum;
}
