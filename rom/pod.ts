import { columnsOf, type Matrix } from "../numerics/dense/matrix.js";
import { type Svd, svd } from "../numerics/dense/svd.js";
import { type Merge, streamedCoefficients } from "./streamed-coefficients.js";
import { StreamingPod } from "./streaming-pod.js";

const MOST_DIRECT_VALUES = 2 ** 26;
// The share of the tolerance that may be lost before all snapshots have been seen.
const STREAMING_SHARE = 0.1;
const [FEWEST_SPARE_MODES, MOST_SPARE_MODES] = [20, 100];
const NO_SNAPSHOTS = "POD needs at least one snapshot";

/** How many modes to keep. With several criteria the fewest modes win; with none, all above round-off are kept. */
export interface Truncation {
  readonly modes?: number;
  /** The share of the sum of squared singular values to keep, such as 0.9999. */
  readonly energy?: number;
  /** The largest root mean square, over the snapshots, of the weighted norm of their projection error. */
  readonly tolerance?: number;
}

export interface PodOptions extends Truncation {
  /** The inner product is Σ weights[i]·u[i]·v[i]. Every weight is 1 by default. */
  readonly weights?: ArrayLike<number>;
}

export interface Pod {
  /** Orthonormal in the weighted inner product. */
  readonly modes: Float64Array[];
  /** Descending, kept or not: all above round-off, or all that a stream still held at its end. */
  readonly singularValues: Float64Array;
  /** For each snapshot, its coefficient on each mode. */
  readonly coefficients: Float64Array[];
  /** The share of the sum of squared singular values that was left out. */
  readonly discardedEnergy: number;
  /** The root mean square, over the snapshots, of the weighted norm of what modes and coefficients leave of them. */
  readonly error: number;
}

/**
 * Proper orthogonal decomposition: for each number of modes, the basis with the least projection error. With `modes` or
 * a `tolerance`, snapshots that come one by one are not kept, and neither is a large array copied.
 */
export function pod(snapshots: Iterable<ArrayLike<number>>, options: PodOptions = {}): Pod {
  checkTruncation(options);
  const isBounded = options.modes !== undefined || Boolean(options.tolerance);
  if (!Array.isArray(snapshots))
    return isBounded ? streamedPod(snapshots, options) : directPod(Array.from(snapshots, copyOf), options);
  const isLarge = snapshots.length * (snapshots[0]?.length ?? 0) > MOST_DIRECT_VALUES;
  return isBounded && isLarge ? streamedPod(snapshots, options) : directPod(snapshots, options);
}

function directPod(snapshots: readonly ArrayLike<number>[], options: PodOptions): Pod {
  const weights = weightsOf(options, snapshots[0]);
  checkSnapshots(snapshots, weights);
  const decomposition = decompose(snapshots.length, weights, (j, out) => out.set(snapshots[j]));
  const basis = truncatedPod(decomposition, snapshots.length, options);
  return { ...basis, coefficients: decomposition.coefficients(basis.modes.length) };
}

function streamedPod(snapshots: Iterable<ArrayLike<number>>, options: PodOptions): Pod {
  const { modes, tolerance = 0 } = options;
  const merges: Merge[] = [];
  const settings = {
    // Modes beyond those asked for keep what is faint so far, and may yet grow.
    capacity: modes === undefined ? undefined : modes + Math.min(MOST_SPARE_MODES, Math.max(FEWEST_SPARE_MODES, modes)),
    onMerge: (merge: Merge) => merges.push(merge),
  };
  let stream: { pod: StreamingPod; size: number } | undefined;
  for (const snapshot of snapshots) {
    if (!stream) {
      const weights = weightsOf(options, snapshot);
      checkSnapshots([snapshot], weights);
      stream = { pod: new StreamingPod(weights, STREAMING_SHARE * tolerance, settings), size: weights.length };
    }
    checkSnapshot(snapshot, stream.pod.count, stream.size);
    stream.pod.add(snapshot);
  }
  if (!stream) throw new RangeError(NO_SNAPSHOTS);
  const decomposition = stream.pod.decomposition();
  const basis = truncatedPod(decomposition, stream.pod.count, options, stream.pod.lost);
  return { ...basis, coefficients: streamedCoefficients(merges, basis.modes.length) };
}

function truncatedPod(
  { singularValues, modes }: Decomposition,
  snapshotCount: number,
  truncation: Truncation,
  lost: number = 0,
): Omit<Pod, "coefficients"> {
  const kept = modeCount(singularValues, snapshotCount, truncation, lost);
  const tails = tailEnergies(singularValues, lost);
  return {
    modes: columnsOf(modes(kept)),
    singularValues,
    discardedEnergy: tails[kept] / (tails[0] || 1),
    error: Math.sqrt(tails[kept] / snapshotCount),
  };
}

function weightsOf({ weights }: PodOptions, first: ArrayLike<number> = []): Float64Array {
  return weights ? copyOf(weights) : new Float64Array(first.length).fill(1);
}

function copyOf(values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values);
}

export interface Decomposition {
  readonly singularValues: Float64Array;
  modes(count: number): Matrix;
}

/** The SVD of W^½·S, not the eigenvectors of SᵀWS, which lose singular values below 1e-8 of the largest. */
export function decompose(
  count: number,
  weights: Float64Array,
  readSnapshot: (index: number, out: Float64Array) => void,
): Decomposition & Pick<Svd, "coefficients"> {
  const size = weights.length;
  const roots = weights.map(Math.sqrt);
  const { singularValues, leftVectors, coefficients } = svd(size, count, (values) => {
    for (let j = 0; j < count; j++) {
      const snapshot = values.subarray(j * size, (j + 1) * size);
      readSnapshot(j, snapshot);
      for (let i = 0; i < size; i++) snapshot[i] *= roots[i];
    }
  });
  return {
    singularValues,
    coefficients,
    modes(kept: number): Matrix {
      const vectors = leftVectors(kept);
      for (const mode of columnsOf(vectors)) for (let i = 0; i < size; i++) mode[i] /= roots[i];
      return vectors;
    },
  };
}

/** `lost` is the sum of the squared singular values that are not listed. */
export function modeCount(
  singularValues: Float64Array,
  snapshotCount: number,
  { modes, energy, tolerance }: Truncation,
  lost: number = 0,
): number {
  const tails = tailEnergies(singularValues, lost);
  const allowed = Math.max((1 - (energy ?? 1)) * tails[0], snapshotCount * (tolerance ?? 0) ** 2);
  const enough = tails.findIndex((tail) => tail <= Math.max(allowed, lost));
  return Math.min(modes ?? enough, enough);
}

/** Entry r is the sum of the squared singular values after the first r. */
function tailEnergies(singularValues: Float64Array, lost: number): Float64Array {
  const tails = new Float64Array(singularValues.length + 1).fill(lost);
  for (let r = singularValues.length - 1; r >= 0; r--) tails[r] = tails[r + 1] + singularValues[r] ** 2;
  return tails;
}

export function checkSnapshots(snapshots: readonly ArrayLike<number>[], weights: Float64Array): void {
  if (snapshots.length === 0) throw new RangeError(NO_SNAPSHOTS);
  const badWeight = weights.findIndex((weight) => !(weight > 0 && Number.isFinite(weight)));
  if (badWeight >= 0) throw new RangeError(`Weight ${badWeight} is ${weights[badWeight]}; weights must be above 0`);
  for (const [index, snapshot] of snapshots.entries()) checkSnapshot(snapshot, index, weights.length);
}

function checkSnapshot(snapshot: ArrayLike<number>, index: number, size: number): void {
  if (snapshot.length !== size)
    throw new RangeError(`Snapshot ${index} has ${snapshot.length} values, and ${size} were expected`);
  for (let i = 0; i < size; i++)
    if (!Number.isFinite(snapshot[i])) throw new RangeError(`Value ${i} of snapshot ${index} is ${snapshot[i]}`);
}

export function checkTruncation({ modes = 0, energy = 1, tolerance = 0 }: Truncation): void {
  if (!(Number.isInteger(modes) && modes >= 0)) throw new RangeError(`modes must be a whole number, not ${modes}`);
  if (!(energy > 0 && energy <= 1)) throw new RangeError(`energy must be above 0 and at most 1, not ${energy}`);
  if (!(tolerance >= 0)) throw new RangeError(`tolerance must not be negative, and is ${tolerance}`);
}
