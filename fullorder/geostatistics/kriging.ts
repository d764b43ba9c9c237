// Ordinary kriging, and its leave-one-out cross-validation.
import type { Point } from "../mesh/mesh.js";
import { KrigingSystem } from "./kriging-system.js";
import { NeighbourSearch } from "./neighbours.js";
import { isotropicCoordinates, type Samples, type Variogram } from "./variogram.js";
import type { Weigher } from "./weighted-field.js";

/** Up to this many samples are all used by default: one factorisation then serves every point. */
const MOST_FOR_ALL = 250;
const DEFAULT_NEIGHBOURS = 32;
/** The equations' memory grows with the square of the neighbours, and their cost with the cube. */
export const MOST_NEIGHBOURS = 2000;

export interface Estimate {
  readonly estimate: number;
  readonly variance: number;
}

export interface CrossValidation {
  readonly rmse: number;
  /** Of estimate − measurement. */
  readonly meanError: number;
  /** The mean of error² / kriging variance: near 1 where the variogram is right. */
  readonly varianceRatio: number;
}

export function defaultNeighbours(sampleCount: number): number {
  return sampleCount <= MOST_FOR_ALL ? sampleCount : DEFAULT_NEIGHBOURS;
}

export function ordinaryKriging(
  { points, values }: Samples,
  variogram: Variogram,
  neighbours: number = defaultNeighbours(values.length),
): (point: Point) => Estimate {
  const { system, search } = neighbourhoods({ points, values }, variogram, neighbours);
  return (point) => {
    const target = isotropicCoordinates([point], variogram);
    if (search) system.prepare(search.found, search.find(target, 0));
    system.predict(target, 0);
    return { estimate: system.estimate, variance: system.variance };
  };
}

/** The weights of ordinary kriging, which serve any values at these points. */
export function krigingWeigher(
  points: readonly Point[],
  variogram: Variogram,
  neighbours: number = defaultNeighbours(points.length),
): Weigher {
  const { system, search } = neighbourhoods({ points, values: new Float64Array(points.length) }, variogram, neighbours);
  const width = Math.min(neighbours, points.length);
  return (targets) => {
    const coordinates = isotropicCoordinates(targets, variogram);
    const weights = new Float64Array(width * targets.length);
    const members = search && new Int32Array(weights.length);
    for (const target of targets.keys()) {
      if (search) {
        system.prepare(search.found, search.find(coordinates, target));
        members?.set(search.found, target * width);
      }
      system.weigh(coordinates, target, weights.subarray(target * width, (target + 1) * width));
    }
    return { width, weights, members };
  };
}

/** Estimates each of two or more samples from the others. */
export function crossValidate(
  { points, values }: Samples,
  variogram: Variogram,
  neighbours: number = defaultNeighbours(values.length),
): CrossValidation {
  const { coordinates, system, search } = neighbourhoods({ points, values }, variogram, neighbours + 1);
  const count = values.length;
  let [sum, squares, ratios] = [0, 0, 0];
  for (const [sample, value] of values.entries()) {
    if (search) {
      // The nearest is the sample itself.
      system.prepare(search.found.subarray(1), search.find(coordinates, sample) - 1);
      system.predict(coordinates, sample);
    } else system.predictMember(sample);
    const error = system.estimate - value;
    sum += error;
    squares += error * error;
    if (system.variance > 0) ratios += (error * error) / system.variance;
  }
  return { rmse: Math.sqrt(squares / count), meanError: sum / count, varianceRatio: ratios / count };
}

/** Where all samples are neighbours there is no search, and the system is prepared once and for all. */
function neighbourhoods(
  { points, values }: Samples,
  variogram: Variogram,
  neighbours: number,
): { coordinates: Float64Array; system: KrigingSystem; search?: NeighbourSearch } {
  const coordinates = isotropicCoordinates(points, variogram);
  const size = Math.min(neighbours, values.length);
  const system = new KrigingSystem(variogram, coordinates, values, size);
  if (size < values.length) return { coordinates, system, search: new NeighbourSearch(coordinates, size) };
  system.prepare(Int32Array.from(values.keys()), size);
  return { coordinates, system };
}
