import { columnsOf, type Matrix } from "../numerics/dense/matrix.js";
import { svd } from "../numerics/dense/svd.js";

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
  /** All that lie above round-off, kept or not, descending. */
  readonly singularValues: Float64Array;
  /** For each snapshot, its coefficient on each mode. */
  readonly coefficients: Float64Array[];
  /** The share of the sum of squared singular values that was left out. */
  readonly discardedEnergy: number;
}

/** Proper orthogonal decomposition: for each number of modes, the basis with the least projection error. */
export function pod(snapshots: readonly ArrayLike<number>[], options: PodOptions = {}): Pod {
  const size = snapshots[0]?.length ?? 0;
  const weights = Float64Array.from(options.weights ?? new Float64Array(size).fill(1));
  checkSnapshots(snapshots, weights);
  checkTruncation(options);
  const { singularValues, modes: modesOf } = decompose(snapshots.length, weights, (j, out) => out.set(snapshots[j]));
  const modes = columnsOf(modesOf(modeCount(singularValues, snapshots.length, options)));
  const tails = tailEnergies(singularValues);
  const coefficientOn = (mode: Float64Array, snapshot: ArrayLike<number>): number =>
    mode.reduce((sum, value, i) => sum + value * weights[i] * snapshot[i], 0);
  return {
    modes,
    singularValues,
    coefficients: snapshots.map((snapshot) => Float64Array.from(modes, (mode) => coefficientOn(mode, snapshot))),
    discardedEnergy: tails[modes.length] / (tails[0] || 1),
  };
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
): Decomposition {
  const size = weights.length;
  const roots = weights.map(Math.sqrt);
  const { singularValues, leftVectors } = svd(size, count, (values) => {
    for (let j = 0; j < count; j++) {
      const snapshot = values.subarray(j * size, (j + 1) * size);
      readSnapshot(j, snapshot);
      for (let i = 0; i < size; i++) snapshot[i] *= roots[i];
    }
  });
  return {
    singularValues,
    modes(kept: number): Matrix {
      const vectors = leftVectors(kept);
      for (const mode of columnsOf(vectors)) for (let i = 0; i < size; i++) mode[i] /= roots[i];
      return vectors;
    },
  };
}

export function modeCount(
  singularValues: Float64Array,
  snapshotCount: number,
  { modes, energy, tolerance }: Truncation,
): number {
  const tails = tailEnergies(singularValues);
  const allowed = Math.max((1 - (energy ?? 1)) * tails[0], snapshotCount * (tolerance ?? 0) ** 2);
  return Math.min(
    modes ?? singularValues.length,
    tails.findIndex((tail) => tail <= allowed),
  );
}

/** Entry r is the sum of the squared singular values after the first r. */
function tailEnergies(singularValues: Float64Array): Float64Array {
  const tails = new Float64Array(singularValues.length + 1);
  for (let r = singularValues.length - 1; r >= 0; r--) tails[r] = tails[r + 1] + singularValues[r] ** 2;
  return tails;
}

export function checkSnapshots(snapshots: readonly ArrayLike<number>[], weights: Float64Array): void {
  if (snapshots.length === 0) throw new RangeError("POD needs at least one snapshot");
  const badWeight = weights.findIndex((weight) => !(weight > 0 && Number.isFinite(weight)));
  if (badWeight >= 0) throw new RangeError(`Weight ${badWeight} is ${weights[badWeight]}; weights must be above 0`);
  for (const [index, snapshot] of snapshots.entries()) {
    if (snapshot.length !== weights.length) {
      throw new RangeError(`Snapshot ${index} has ${snapshot.length} values, and ${weights.length} were expected`);
    }
    for (let i = 0; i < snapshot.length; i++) {
      if (!Number.isFinite(snapshot[i])) throw new RangeError(`Value ${i} of snapshot ${index} is ${snapshot[i]}`);
    }
  }
}

export function checkTruncation({ modes = 0, energy = 1, tolerance = 0 }: Truncation): void {
  if (!(Number.isInteger(modes) && modes >= 0)) throw new RangeError(`modes must be a whole number, not ${modes}`);
  if (!(energy > 0 && energy <= 1)) throw new RangeError(`energy must be above 0 and at most 1, not ${energy}`);
  if (!(tolerance >= 0)) throw new RangeError(`tolerance must not be negative, and is ${tolerance}`);
}
