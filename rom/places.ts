// Where in the parameters' ranges to run the full model.
import { latinHypercube } from "../numerics/random.js";

/** Up to this many, the corners of the ranges can all be visited. */
export const FEW_PARAMETERS = 3;
const CHOICES_PER_PLACE = 16;

/** A place in the unit cube of the parameters' ranges. */
export type Place = readonly number[];

/**
 * Latin hypercube points pushed towards the ends of the ranges, where a surrogate has to reach farthest. They are pushed
 * less for many parameters, whose corners are too many to visit, and far from any likely scenario.
 */
export function spreadOut(count: number, dimension: number, next: () => number): Place[] {
  const outward = (share: number): number => (1 - Math.cos(Math.PI * share)) / 2;
  return latinHypercube(count, dimension, next).map((place) =>
    place.map((share) => outward(dimension <= FEW_PARAMETERS ? outward(share) : share)),
  );
}

/** The places of the first runs, beside the one that has been made. */
export function firstPlaces(made: Place, next: () => number): Place[] {
  const dimension = made.length;
  const count = Math.min(2 * dimension, dimension + 8);
  if (dimension > FEW_PARAMETERS) return spreadOut(count, dimension, next);
  return farthest(count, spreadOut(CHOICES_PER_PLACE * count, dimension, next), [made]);
}

/** Takes in turn the candidate whose distance from all that are taken, times its weight, is largest. */
export function farthest(
  count: number,
  candidates: readonly Place[],
  taken: readonly Place[],
  weights: readonly number[] = candidates.map(() => 1),
): Place[] {
  const chosen: Place[] = [];
  while (chosen.length < count) {
    const scores = candidates.map((place, index) => {
      const distances = [...taken, ...chosen].map((other) =>
        Math.hypot(...place.map((share, axis) => share - other[axis])),
      );
      return weights[index] * Math.min(...distances);
    });
    chosen.push(candidates[scores.indexOf(Math.max(...scores))]);
  }
  return chosen;
}
