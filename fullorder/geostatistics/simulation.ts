// Sequential Gaussian simulation: the points are visited in random order, and each is drawn from its kriging
// distribution given the nearest samples and points already drawn. Early points lie far apart and set the large scales.
import { randomLcg, randomNormal } from "d3-random";
import { extent, type Point } from "../mesh/mesh.js";
import { ordinaryKriging } from "./kriging.js";
import { KrigingSystem } from "./kriging-system.js";
import { NeighbourSearch } from "./neighbours.js";
import { isotropicCoordinates, type Samples, type Variogram } from "./variogram.js";

const DEFAULT_NEIGHBOURS = 24;
const MOST_FOR_MEAN = 500;

export interface SimulationSettings {
  readonly variogram: Variogram;
  readonly seed: number;
  /** The field passes through these. */
  readonly samples?: Samples;
  /** The default is the samples' kriged mean, or else 0. A power law has none: it sets the points' average if there are no samples. */
  readonly mean?: number;
  readonly neighbours?: number;
}

/** The same settings and points give the same field. */
export function simulateField(points: readonly Point[], settings: SimulationSettings): Float64Array {
  const { variogram, samples = { points: [], values: new Float64Array() }, neighbours = DEFAULT_NEIGHBOURS } = settings;
  if (points.length === 0) return new Float64Array();
  const uniform = randomLcg(scrambled(settings.seed));
  const normal = randomNormal.source(uniform)(0, 1);
  const { path, steps } = randomPath(samples.points, points, uniform);
  const coordinates = isotropicCoordinates(path, variogram);
  const values = new Float64Array(path.length);
  values.set(samples.values);

  const known = samples.values.length;
  const hasSill = variogram.model !== "power";
  const mean = hasSill ? (settings.mean ?? (known > 0 ? krigedMean(samples, variogram) : 0)) : undefined;
  const size = Math.min(neighbours, path.length);
  const search = new NeighbourSearch(coordinates, size);
  const system = new KrigingSystem(variogram, coordinates, values, size, mean);
  for (let step = hasSill ? known : Math.max(known, 1); step < path.length; step++) {
    system.prepare(search.found, search.find(coordinates, step, step));
    system.predict(coordinates, step);
    values[step] = system.estimate + Math.sqrt(system.variance) * normal();
  }
  const shift =
    hasSill || known > 0 ? 0 : (settings.mean ?? 0) - values.reduce((sum, value) => sum + value) / values.length;
  return Float64Array.from(steps, (step) => values[step] + shift);
}

/** The samples, then each other place once in random order; and each point's step on that path. */
function randomPath(
  samples: readonly Point[],
  points: readonly Point[],
  uniform: () => number,
): { path: Point[]; steps: Int32Array } {
  const order = Int32Array.from(points.keys());
  for (let last = order.length - 1; last > 0; last--) {
    const other = Math.floor(uniform() * (last + 1));
    [order[last], order[other]] = [order[other], order[last]];
  }
  const path = [...samples];
  const stepAt = new Map(path.map((point, step) => [point.join(), step]));
  const steps = new Int32Array(points.length);
  for (const index of order) {
    const place = points[index].join();
    steps[index] = stepAt.get(place) ?? path.push(points[index]) - 1;
    stepAt.set(place, steps[index]);
  }
  return { path, steps };
}

/** The estimate far beyond the range, which gives clustered samples less weight than their average does. */
export function krigedMean({ points, values }: Samples, variogram: Variogram): number {
  const stride = Math.ceil(values.length / MOST_FOR_MEAN);
  const isKept = (_: unknown, index: number): boolean => index % stride === 0;
  const far = extent(points.map(([x]) => x))[1] + 1e6 * (1 + variogram.shape);
  const kept = { points: points.filter(isKept), values: values.filter(isKept) };
  return ordinaryKriging(kept, variogram, MOST_FOR_MEAN)([far, 0, 0]).estimate;
}

/** A linear congruential generator gives related streams for nearby seeds, so their bits are mixed first. */
function scrambled(seed: number): number {
  let bits = (seed | 0) ^ Math.imul(Math.floor(seed / 2 ** 32), 0x9e3779b9);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}
