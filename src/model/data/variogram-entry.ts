// From a variogram's settings, and the samples for what those leave open, to a variogram.
import { MOST_NEIGHBOURS } from "../../../fullorder/geostatistics/kriging.js";
import type { Samples, Variogram } from "../../../fullorder/geostatistics/variogram.js";
import { experimentalVariogram, fitVariogram, type LagBin } from "../../../fullorder/geostatistics/variogram-fit.js";
import type { Axis } from "../../../fullorder/mesh/mesh.js";
import { counted, listed } from "../../wording.js";
import type { DataEntry } from "../data-schema.js";
import { ValueFault } from "../faults.js";
import { type Expectation, NOT_NEGATIVE, POSITIVE } from "../limits.js";
import { DIMENSIONS } from "../units.js";
import type { Scalar } from "../value.js";

export type VariogramEntry = NonNullable<DataEntry["variogram"]>;

const MOST_BINS = 1000;
const LENGTH: Expectation = { dimension: DIMENSIONS.length, limit: POSITIVE };
const RATIO: Expectation = { dimension: DIMENSIONS.none, limit: POSITIVE };
const NUMBERS = {
  nugget: { limit: NOT_NEGATIVE },
  partialSill: { limit: NOT_NEGATIVE },
  range: LENGTH,
  coefficient: { limit: NOT_NEGATIVE },
  exponent: {
    dimension: DIMENSIONS.none,
    limit: { wording: "above 0 and below 2", allows: (value) => value > 0 && value < 2 },
  },
  angle: { dimension: DIMENSIONS.none },
  anisotropy: RATIO,
  verticalAnisotropy: RATIO,
  cutoff: LENGTH,
} as const satisfies Record<string, Expectation>;
type NumberKey = keyof typeof NUMBERS;

export interface VariogramReading {
  readonly variogram: Variogram;
  /** Computed when it is first asked for. */
  bins(): readonly LagBin[];
  readonly isFitted: boolean;
  readonly warnings: readonly string[];
}

/** What a model calls its amplitude and its shape. */
export function parameterKeys(model: Variogram["model"]): readonly NumberKey[] {
  return model === "nugget" ? [] : model === "power" ? ["coefficient", "exponent"] : ["partialSill", "range"];
}

export function readVariogram(
  entry: VariogramEntry,
  samples: Samples,
  axes: readonly Axis[],
  readNumber: (key: string, written: Scalar, expectation: Expectation) => number,
): VariogramReading {
  const { model = (entry.exponent ?? entry.coefficient) === undefined ? "spherical" : "power" } = entry;
  const own = parameterKeys(model);
  const stray = [...parameterKeys("power"), ...parameterKeys("spherical")].filter(
    (key) => entry[key] !== undefined && !own.includes(key),
  );
  if (stray.length > 0)
    throw new ValueFault(
      `a ${model} variogram has no ${listed(stray, "or")}`,
      `It takes ${listed(["nugget", ...own])}.`,
    );
  if ((entry.bins ?? 0) > MOST_BINS)
    throw new ValueFault(`a variogram cannot have ${entry.bins} bins`, `Use at most ${MOST_BINS}.`);
  const numbers: Partial<Record<NumberKey, number>> = {};
  for (const key of Object.keys(NUMBERS) as NumberKey[])
    if (entry[key] !== undefined) numbers[key] = readNumber(key, entry[key], NUMBERS[key]);

  const { angle, anisotropy, verticalAnisotropy, cutoff } = numbers;
  // In a section z is the second coordinate.
  const directions =
    axes[1] === "z"
      ? { angle, anisotropy: anisotropy ?? verticalAnisotropy }
      : { angle, anisotropy, verticalAnisotropy };
  let binned: LagBin[] | undefined;
  const bins = (): LagBin[] => {
    binned ??= experimentalVariogram(samples, { ...directions, cutoff, bins: entry.bins });
    return binned;
  };
  const [amplitude, shape] = model === "nugget" ? [0, 1] : own.map((key) => numbers[key]);
  const open = (model === "nugget" ? (["nugget"] as const) : own).filter((key) => numbers[key] === undefined);
  if (amplitude !== undefined && shape !== undefined && open.length === 0)
    return {
      variogram: { ...directions, model, nugget: numbers.nugget ?? 0, amplitude, shape },
      bins,
      isFitted: false,
      warnings: [],
    };

  const count = samples.values.length;
  if (count === 0)
    throw new ValueFault(`has no data to fit the variogram's ${listed(open)} to`, `State the ${listed(open)}.`);
  if (bins().length <= open.length)
    throw new ValueFault(
      `${counted(count, "point")} give too few pairs to fit a variogram`,
      `State the variogram's ${listed(open)}, or a longer cutoff.`,
    );
  const variogram = fitVariogram(bins(), { ...directions, model, nugget: numbers.nugget, amplitude, shape });
  if (!Number.isFinite(variogram.nugget + variogram.amplitude))
    throw new ValueFault(
      "the values differ too much to fit a variogram",
      "Check for a mark of missing values, or take logarithms.",
    );
  const warnings: string[] = [];
  if (count < 30) warnings.push(`a variogram fitted to ${counted(count, "point")} is unreliable: state it if you can`);
  if (own.includes("range") && shape === undefined && variogram.shape > 3 * bins()[bins().length - 1].lag)
    warnings.push("the data reach no sill, so the fitted range means little: a power variogram may suit them");
  return { variogram, bins, isFitted: true, warnings };
}

/** Undefined for the default. `available` is how many there are to choose from. */
export function neighbourCount(
  { neighbours }: DataEntry,
  available: number,
  most: number = MOST_NEIGHBOURS,
): number | undefined {
  if (neighbours === undefined) return undefined;
  const count = Math.min(neighbours === "all" ? available : neighbours, available);
  if (count <= most) return count;
  throw new ValueFault(`cannot use ${neighbours} neighbours`, `Use at most ${most}; 32 are usually enough.`);
}
