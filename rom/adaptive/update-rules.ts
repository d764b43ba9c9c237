// How the snapshots of a full stretch and the old modes make a new basis.
import { modeCount } from "../pod.js";
import { type FieldBasis, type Frame, principal, type Vectors } from "./basis.js";

// Shares of the sum of the singular values that are kept: of a stretch, and of its union with the old modes.
const STRETCH_SHARE = 0.999;
const UNION_SHARE = 1 - 1e-8;
const WEIGHTED_UNION_SHARE = 1 - 1e-4;
// When a basis is full, the old modes count this much less, again and again until the new snapshots fit.
const FORGETTING = 0.1;
const MOST_FORGETTINGS = 3;

/** `usage` is given for a weighted update: per field, the mean size of each old mode's coefficient. */
export type UpdateRule = (frames: readonly Frame[], usage?: readonly Float64Array[]) => FieldBasis[];

/** The fewest leading values that sum to more than `share` of all. */
export function countForShare(singularValues: Float64Array, share: number): number {
  let rest = share * singularValues.reduce((sum, value) => sum + value, 0);
  let count = 0;
  while (count < singularValues.length && rest >= 0) rest -= singularValues[count++];
  return count;
}

const unit = (values: Float64Array): Float64Array => {
  const length = Math.hypot(...values) || 1;
  return values.map((value) => value / length);
};

const scaled = (vectors: Vectors, weights: ArrayLike<number>): Vectors =>
  vectors.map((vector, j) => vector.map((value) => value * weights[j]));

/**
 * The update of Dai, Hu, Xin and Zhou: R₁ = POD(snapshots), then R = POD([R₁, R]). The weighted one first scales each new
 * mode by its singular value, and each old one by the lesser of that and its use. A plain union that exceeds the cap
 * has no order to cut by, so it is weighted by the singular values.
 */
export function unionRule(maxModes: number): UpdateRule {
  return (frames, usage) => {
    const stretches = frames.map(({ snapshots, size }) => principal(snapshots, size));
    // Fields drive each other, so all get as many modes as the one that needs most.
    const count = Math.max(...stretches.map(({ singularValues }) => countForShare(singularValues, STRETCH_SHARE)));
    return frames.map((frame, field) => {
      const stretch = stretches[field];
      const { singularValues: old } = frame.old;
      if (old.length === 0) return frame.basis(stretch, Math.min(count, maxModes));
      const fresh = stretch.vectors.slice(0, count);
      const isPlain = !usage && old.length + fresh.length <= maxModes;
      const used = usage && unit(usage[field]);
      const weights = unit(old).map((weight, j) => (isPlain ? 1 : Math.min(weight, used?.[j] ?? 1)));
      const newModes = isPlain ? fresh : scaled(fresh, unit(stretch.singularValues));
      const union = principal([...newModes, ...frame.oldModes(weights)], frame.size);
      const kept = countForShare(union.singularValues, usage ? WEIGHTED_UNION_SHARE : UNION_SHARE);
      return frame.basis(union, Math.min(kept, maxModes));
    });
  };
}

/** The POD of all snapshots so far, down to a root mean square error of `allowed` per field in those of this stretch. */
export function toleranceRule(allowed: readonly number[], maxModes: number): UpdateRule {
  return (frames, usage) => {
    for (let forgettings = 0; ; forgettings++) {
      const unions = frames.map((frame, field) => {
        const { snapshots, old, size } = frame;
        const used = (j: number): number => (usage ? usage[field][j] * Math.sqrt(snapshots.length) : Infinity);
        const weights = old.singularValues.map((value, j) => Math.min(value, used(j)) * FORGETTING ** forgettings);
        return principal([...snapshots, ...frame.oldModes(weights)], size);
      });
      const needs = unions.map(({ singularValues }, field) =>
        modeCount(singularValues, frames[field].snapshots.length, { tolerance: allowed[field] }),
      );
      const count = Math.max(1, ...needs);
      if (count <= maxModes || forgettings === MOST_FORGETTINGS)
        return frames.map((frame, field) => frame.basis(unions[field], Math.min(count, maxModes)));
    }
  };
}
