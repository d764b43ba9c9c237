import type { Problem } from "../numerics/problem.js";
import { modeCount, type Truncation } from "./pod.js";
import { projectTerms } from "./projection.js";
import type { Reduction } from "./reduced-system.js";
import { decomposeFields, liftFixedValues } from "./trial-space.js";

const MODE_GROWTH = 1.25;
// Tensors grow with the cube of this, and beyond it a surrogate seldom beats the full model.
const MOST_MODES = 120;

/** The POD of a set of snapshots, from which surrogates of any size are cut. */
export interface Training {
  readonly singularValues: readonly Float64Array[];
  /** Modes per field that meet a truncation. */
  counts(truncation: (field: number) => Truncation): number[];
  reduce(counts: readonly number[]): Reduction;
}

/** `times` are all the times at which the surrogate will run, which may go beyond the snapshots. */
export function startTraining(
  problem: Problem,
  initial: Float64Array,
  snapshots: readonly Float64Array[],
  times: ArrayLike<number>,
): Training {
  const decompositions = decomposeFields(problem, initial, snapshots);
  const lifting = liftFixedValues(problem, initial, times);
  const singularValues = decompositions.map((decomposition) => decomposition.singularValues);
  return {
    singularValues,
    counts: (truncation) =>
      singularValues.map((values, field) => modeCount(values, snapshots.length, truncation(field))),
    reduce(counts: readonly number[]): Reduction {
      const fields = decompositions.map(({ modes }, field) => ({
        modes: modes(counts[field]),
        lifting: lifting[field],
      }));
      const space = { offset: initial, fields };
      return { space, operators: projectTerms(problem, space) };
    },
  };
}

/**
 * Grows the bases, from those whose projection error alone would use up the tolerance, until `errorOf` a real reduced
 * run meets it. When the modes run out first, the most accurate surrogate is returned.
 */
export async function reduceToTolerance(
  problem: Problem,
  training: Training,
  tolerance: number,
  errorOf: (reduction: Reduction) => Promise<number>,
): Promise<{ reduction: Reduction; error: number }> {
  const limits = training.counts(() => ({ modes: MOST_MODES }));
  const capped = (wanted: readonly number[]): number[] => wanted.map((count, field) => Math.min(count, limits[field]));
  let counts = capped(training.counts((field) => ({ tolerance: tolerance * problem.fields[field].scale })));
  let best: { reduction: Reduction; error: number } | undefined;
  for (;;) {
    const reduction = training.reduce(counts);
    const error = await errorOf(reduction);
    if (!best || Number.isNaN(best.error) || error <= best.error) best = { reduction, error };
    if (error <= tolerance || counts.every((count, field) => count === limits[field])) return best;
    counts = capped(counts.map((count) => Math.floor(count * MODE_GROWTH) + 1));
  }
}
