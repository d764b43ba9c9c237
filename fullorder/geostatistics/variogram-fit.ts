// The experimental variogram, and a model's fit to it by weighted least squares.
import { extent } from "../mesh/mesh.js";
import {
  type Anisotropy,
  distance,
  isotropicCoordinates,
  type Samples,
  structure,
  type Variogram,
} from "./variogram.js";

const DEFAULT_BINS = 15;
/** Of more samples, only some are paired with all the others. */
const MOST_PAIRS = 2e7;
const SCAN_POINTS = 40;
const SCAN_ROUNDS = 7;
const EXPONENTS = [0.02, 1.98] as const;

export interface LagBin {
  /** The mean distance of its pairs. */
  readonly lag: number;
  readonly pairs: number;
  readonly semivariance: number;
}

export interface Binning extends Anisotropy {
  /** The default is a third of the diagonal of the samples' bounding box. */
  readonly cutoff?: number;
  readonly bins?: number;
}

/** The parts that are left out get fitted. */
export type PartialVariogram = Partial<Variogram> & Pick<Variogram, "model">;

/** Half the mean squared difference of the pairs in each bin (low, high] that has any. */
export function experimentalVariogram({ points, values }: Samples, binning: Binning = {}): LagBin[] {
  const coordinates = isotropicCoordinates(points, binning);
  const spans = [0, 1, 2].map((axis) => extent(coordinates.filter((_, entry) => entry % 3 === axis)));
  const { bins = DEFAULT_BINS, cutoff = Math.hypot(...spans.map(([low, high]) => high - low)) / 3 } = binning;
  const sums = Array.from({ length: bins }, () => ({ lags: 0, pairs: 0, squares: 0 }));
  const stride = Math.ceil(values.length ** 2 / 2 / MOST_PAIRS);
  for (let i = 0; i < values.length; i += stride) {
    for (let j = 0; j < i; j++) {
      const lag = distance(coordinates, i, coordinates, j);
      if (!(lag > 0 && lag <= cutoff)) continue;
      const sum = sums[Math.max(0, Math.ceil((lag / cutoff) * bins) - 1)];
      sum.lags += lag;
      sum.pairs++;
      sum.squares += (values[i] - values[j]) ** 2;
    }
  }
  return sums
    .filter(({ pairs }) => pairs > 0)
    .map(({ lags, pairs, squares }) => ({ lag: lags / pairs, pairs, semivariance: squares / (2 * pairs) }));
}

/** Minimises Σ pairs / lag² · (γ − model)². Nugget and amplitude enter linearly, so only the shape is searched for. */
export function fitVariogram(bins: readonly LagBin[], stated: PartialVariogram): Variogram {
  if (stated.model === "nugget") return fitLinearParts(bins, { ...stated, amplitude: 0 }, 1).variogram;
  if (stated.shape !== undefined) return fitLinearParts(bins, stated, stated.shape).variogram;
  const limits = stated.model === "power" ? EXPONENTS : [bins[0].lag / 4, 10 * bins[bins.length - 1].lag];
  let [low, high] = limits.map(Math.log);
  for (let round = 1; ; round++) {
    const step = (high - low) / SCAN_POINTS;
    const fits = Array.from({ length: SCAN_POINTS + 1 }, (_, index) =>
      fitLinearParts(bins, stated, Math.exp(low + index * step)),
    );
    const { variogram } = best(fits);
    if (round === SCAN_ROUNDS) return variogram;
    [low, high] = [Math.max(low, Math.log(variogram.shape) - step), Math.min(high, Math.log(variogram.shape) + step)];
  }
}

interface Fit {
  readonly variogram: Variogram;
  readonly misfit: number;
}

function best(fits: readonly Fit[]): Fit {
  return fits.reduce((least, fit) => (fit.misfit < least.misfit ? fit : least));
}

/** Neither may be negative, so the optimum is the free one or has one of them at 0. */
function fitLinearParts(bins: readonly LagBin[], stated: PartialVariogram, shape: number): Fit {
  const sum = (term: (f: number, gamma: number) => number): number =>
    bins.reduce(
      (total, { lag, pairs, semivariance }) =>
        total + (pairs / lag ** 2) * term(structure(stated.model, shape, lag), semivariance),
      0,
    );
  const [w, wf, wff, wg, wfg] = [
    sum(() => 1),
    sum((f) => f),
    sum((f) => f * f),
    sum((_, g) => g),
    sum((f, g) => f * g),
  ];
  const nuggetFor = (amplitude: number): number => stated.nugget ?? Math.max(0, (wg - amplitude * wf) / w);
  const amplitudeFor = (nugget: number): number => stated.amplitude ?? Math.max(0, (wfg - nugget * wf) / wff);
  const determinant = w * wff - wf * wf;
  const free = determinant > 1e-12 * w * wff ? Math.max(0, (w * wfg - wf * wg) / determinant) : 0;
  const amplitudes = stated.amplitude === undefined ? [amplitudeFor(stated.nugget ?? 0), free, 0] : [stated.amplitude];
  return best(
    amplitudes.map((amplitude) => {
      const nugget = nuggetFor(amplitude);
      return {
        variogram: { ...stated, nugget, amplitude, shape },
        misfit: sum((f, g) => (nugget + amplitude * f - g) ** 2),
      };
    }),
  );
}
