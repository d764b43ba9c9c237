import { zeros } from "../../numerics/dense/matrix.js";
import { randomShares } from "../../numerics/random.js";
import { calibrate } from "../../rom/calibration.js";
import { orScale } from "../../rom/errors.js";
import { Fitting } from "../../rom/neural/fitting.js";
import { clockOf, TIME_INPUTS } from "../../rom/neural/inputs.js";
import { learn, neededModes, typicalRange } from "../../rom/neural/reduction.js";
import { fitUntil, largestErrors } from "../../rom/neural/search.js";
import { STREAMING_SHARE } from "../../rom/neural/training.js";
import { StreamingPod } from "../../rom/streaming-pod.js";
import type { FieldSpace } from "../../rom/trial-space.js";
import { type Control, pause } from "../execution/progress.js";
import { openTensorFlow } from "../execution/tensorflow.js";
import { NEURAL_TOLERANCE } from "../model/reduction.js";
import { placeOf, valuesAt } from "../model/scenario.js";
import { brief, counted } from "../wording.js";
import { errorsOf, pass, project, rangeOver } from "./projected.js";
import type { SnapshotSet } from "./snapshot-set.js";
import { Evaluator, type SnapshotSurrogate } from "./surrogate.js";

// One run in so many is held out; or without parameters, one snapshot.
const HELD_OUT = 5;
const FEWEST_RUNS = 3;

interface Basis {
  readonly mean: Float64Array;
  readonly space: FieldSpace;
  readonly singularValues: Float64Array;
  readonly scale: number;
  readonly range: number;
}

/** The parameters with the ranges that the snapshots span. Throws an InputError if those are too few to train on. */
export function trainedParameters({ source, parameters, rows, runs }: SnapshotSet): SnapshotSurrogate["parameters"] {
  const ranged = parameters.map((parameter) => {
    const { name, value } = parameter;
    const values = runs.map(([row]) => rows[row].values[name]).sort((a, b) => a - b);
    const range = [values[0], values[values.length - 1]] as const;
    if (range[0] === range[1])
      source.reject(["parameters", name], `is ${brief(range[0])} in every run`, "Leave it out, or add other runs.");
    return { ...parameter, range, value: value ?? valuesAt([{ ...parameter, range }], [0.5])[name] };
  });
  const [count, fewest, noun] =
    parameters.length > 0 ? [runs.length, FEWEST_RUNS, "run"] : [rows.length, HELD_OUT, "snapshot"];
  if (count < fewest) {
    const cause = `${counted(count, noun)} cannot both train and check a surrogate`;
    source.reject(["reduction", "snapshots", "table"], cause, `Give it at least ${fewest}.`);
  }
  source.throwIfFaulty();
  return ranged;
}

export async function trainOnSnapshots(set: SnapshotSet, seed: number, control: Control): Promise<SnapshotSurrogate> {
  const start = performance.now();
  const { name, rows, runs, units, coordinates, tolerance } = set;
  const goal = tolerance ?? NEURAL_TOLERANCE;
  const parameters = trainedParameters(set);
  const fitting = new Fitting(parameters.length + TIME_INPUTS, {
    seed,
    goal,
    backpropagate: await openTensorFlow(),
    pause: (stage, done, total) => pause(control, { stage, done, total }),
  });
  const checks = heldOut(set, seed);
  const learnt = new Set(rows.keys());
  for (const row of checks.flatMap((check) => check.rows)) learnt.delete(row);

  const bases: Basis[] = [];
  for (const field of set.fields.keys()) bases.push(await basisOf(set, field, learnt, goal, control));
  const offset = new Float64Array(bases.length * set.fields[0].nodes);
  for (const [field, { mean }] of bases.entries()) offset.set(mean, field * mean.length);
  const space = { offset, fields: bases.map((basis) => basis.space) };
  const projected = await project(set, space, control);
  const snapshots = Array.from(learnt, (row) => ({
    place: placeOf(parameters, rows[row].values),
    time: rows[row].time,
    coefficients: projected.coefficients[row],
  }));
  const clock = clockOf(snapshots.map(({ time }) => time).sort((a, b) => a - b));
  const longest = runs.filter((run) => learnt.has(run[0])).reduce((a, b) => (b.length > a.length ? b : a));
  const times = set.hasTime ? longest.map((row) => rows[row].time) : undefined;
  const fields = set.fields.map((field, index) => ({ name: field.name, scale: bases[index].scale }));

  const best = await fitUntil(goal, async () => {
    const reduction = await learn(fitting, { space, clock, fields: bases, snapshots });
    const evaluator = new Evaluator({ parameters, times, fields, reduction });
    return {
      reduction,
      pairs: checks.map((check) => errorsOf({ reduction, fields }, evaluator, set, projected, check)),
    };
  });
  const training = {
    snapshots: learnt.size,
    fullRuns: runs.length,
    seconds: (performance.now() - start) / 1000,
    calibration: calibrate(best.pairs, fields.length),
    validation: { runs: checks.length, errors: largestErrors(best) },
  };
  const singularValues = bases.map((basis) => basis.singularValues);
  const { reduction } = best;
  return { name, parameters, times, units, fields, coordinates, tolerance, reduction, singularValues, training };
}

/** The rows that only check, by run. Runs at the end of a range come last, since training needs them most. */
function heldOut({ rows, runs, parameters }: SnapshotSet, seed: number): { run: readonly number[]; rows: number[] }[] {
  if (parameters.length === 0)
    return runs.map((run) => ({ run, rows: run.slice(0, -1).filter((_, i) => i % HELD_OUT === 2) }));
  const next = randomShares(seed);
  const ends = parameters.flatMap(({ name }) => {
    const sorted = runs.toSorted(([a], [b]) => rows[a].values[name] - rows[b].values[name]);
    return [sorted[0], sorted[sorted.length - 1]];
  });
  return runs
    .map((run) => ({ run, rank: next() + Number(ends.includes(run)) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, Math.round(runs.length / HELD_OUT))
    .map(({ run }) => ({ run, rows: [...run] }));
}

/** The POD of how a field departs from its mean. Where it never does, as at a fixed value, the modes vanish. */
async function basisOf(
  set: SnapshotSet,
  field: number,
  learnt: ReadonlySet<number>,
  goal: number,
  control: Control,
): Promise<Basis> {
  const { nodes, truncation } = set.fields[field];
  const mean = new Float64Array(nodes);
  let count = 0;
  const extents = await pass(set, field, control, (row, values) => {
    if (!learnt.has(row)) return;
    count++;
    for (let node = 0; node < nodes; node++) mean[node] += (values[node] - mean[node]) / count;
  });
  const scale = rangeOver(extents, learnt) || Math.abs(mean[0]) || 1;
  const range = typicalRange(set.runs.map((run) => orScale(rangeOver(extents, run), scale)));
  const pod = new StreamingPod(new Float64Array(nodes).fill(1 / nodes), STREAMING_SHARE * goal * range);
  await pass(set, field, control, (row, values) => {
    if (learnt.has(row)) pod.add(values.map((value, node) => value - mean[node]));
  });
  const { singularValues, modes } = pod.decomposition();
  const space = {
    modes: modes(neededModes(singularValues, count, goal * range, truncation)),
    lifting: zeros(nodes, 0),
  };
  return { mean, space, singularValues, scale, range };
}
