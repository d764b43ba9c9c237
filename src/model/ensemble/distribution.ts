// One parameter's distribution, which never leaves its range.
import { type Quantile, triangular, truncatedNormal, uniform } from "../../../numerics/sampling/distributions.js";
import { brief, listed } from "../../wording.js";
import { readRange } from "../data/parameter-field.js";
import { soundNumber } from "../data/random.js";
import { ValueFault } from "../faults.js";
import { type Expectation, type Limit, POSITIVE } from "../limits.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import type { StudyParameter } from "../study-parameters.js";
import { DIMENSIONS, type Dimension } from "../units.js";
import type { DistributionEntry } from "./schema.js";

type Type = NonNullable<DistributionEntry["type"]>;
type Setting = Exclude<keyof DistributionEntry, "type" | "range">;

const SETTINGS: Record<Type, readonly Setting[]> = {
  uniform: [],
  loguniform: [],
  normal: ["mean", "deviation"],
  lognormal: ["median", "factor"],
  triangular: ["mode"],
  logtriangular: ["mode"],
};
const ABOVE_ONE: Limit = { wording: "above 1", allows: (value) => value > 1 };
// The shares of a normal distribution within the range, below which there is a warning and an error.
const [MOSTLY_KEPT, LEAST_KEPT] = [0.9, 1e-6];

export interface Distribution {
  readonly type: Type;
  readonly range: readonly [number, number];
  readonly settings: Readonly<Partial<Record<Setting, number>>>;
  readonly quantile: Quantile;
}

/** It throws what `reader.attempt` reports. */
export function readDistribution(
  reader: ValueReader,
  path: Path,
  parameter: StudyParameter,
  dimension: Dimension | undefined,
  entry: DistributionEntry,
): Distribution {
  const type = entry.type ?? evidentType(entry, parameter);
  // A prior of a calibration calls its median "mean", and can be copied as it is.
  const written =
    entry.factor === undefined || entry.median ? entry : { ...entry, median: entry.mean, mean: undefined };
  const allowed = ["type", "range", ...SETTINGS[type]];
  const stray = Object.entries(written).flatMap(([key, value]) =>
    value === undefined || allowed.includes(key) ? [] : key,
  );
  if (stray.length > 0)
    throw new ValueFault(`a ${type} distribution takes no ${listed(stray, "or")}`, `Its keys are ${listed(allowed)}.`);
  const range = entry.range ? readRange(reader, [...path, "range"], entry.range, { dimension }) : parameter.range;
  const [low, high] = range;
  const span = `${brief(low)} to ${brief(high)}`;
  if (low < parameter.range[0] || high > parameter.range[1])
    throw new ValueFault(`${span} reaches beyond the range of ${parameter.name}`, 'Widen that under "parameters".');
  const isLogarithmic = type.startsWith("log");
  if (isLogarithmic && low <= 0)
    throw new ValueFault(`a ${type} distribution needs a range above 0`, "Raise its lower end.");

  const read = (key: Setting, expectation: Expectation, fallback?: number): number => {
    const value = written[key] ?? fallback;
    if (value === undefined) throw new ValueFault(`a ${type} distribution needs a ${key}`, `Give it "${key}".`);
    return soundNumber(reader, [...path, key], value, expectation);
  };
  const scaled = (value: number): number => (isLogarithmic ? Math.log(value) : value);
  const made = (settings: Distribution["settings"], quantile: Quantile): Distribution => ({
    type,
    range,
    settings,
    quantile: (share) => Math.min(high, Math.max(low, isLogarithmic ? Math.exp(quantile(share)) : quantile(share))),
  });
  if (type === "uniform" || type === "loguniform") return made({}, uniform(scaled(low), scaled(high)));
  if (type === "triangular" || type === "logtriangular") {
    const limit = { wording: `from ${span}`, allows: (value: number): boolean => value >= low && value <= high };
    const mode = read("mode", { dimension, limit }, parameter.value);
    return made({ mode }, triangular(scaled(low), scaled(mode), scaled(high)));
  }
  const [middleKey, spreadKey] = SETTINGS[type];
  const middle = read(middleKey, { dimension, limit: isLogarithmic ? POSITIVE : undefined }, parameter.value);
  const spread = read(
    spreadKey,
    isLogarithmic ? { dimension: DIMENSIONS.none, limit: ABOVE_ONE } : { dimension, limit: POSITIVE },
  );
  const { quantile, kept } = truncatedNormal(scaled(middle), scaled(spread), scaled(low), scaled(high));
  if (kept < LEAST_KEPT)
    throw new ValueFault(`next to none of it lies in the range, ${span}`, "Check its unit, or widen the range.");
  if (kept < MOSTLY_KEPT && !entry.range)
    reader.source.warn(path, `the range, ${span}, cuts off ${brief(100 * (1 - kept), 2)}% of this distribution`);
  return made({ [middleKey]: middle, [spreadKey]: spread }, quantile);
}

function evidentType({ mean, deviation, median, factor, mode }: DistributionEntry, parameter: StudyParameter): Type {
  if ((factor ?? median) !== undefined) return "lognormal";
  if ((deviation ?? mean) !== undefined) return "normal";
  if (mode !== undefined) return parameter.isLogarithmic ? "logtriangular" : "triangular";
  return parameter.isLogarithmic ? "loguniform" : "uniform";
}
