// The `calibration` section: what may vary, what has been measured, and what was known before.
import { brief, counted, suggestion } from "../wording.js";
import type { PriorEntry } from "./calibration-schema.js";
import { type Limit, NOT_NEGATIVE, POSITIVE } from "./limits.js";
import { type Measurement, readMeasurements } from "./measurements.js";
import type { ValueReader } from "./reader.js";
import type { Setup } from "./setup.js";
import { readStudyParameters, type StudyParameter } from "./study-parameters.js";
import { DIMENSIONS } from "./units.js";

const DEFAULT_SAMPLES = 4000;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [100, 1_000_000];
const ABOVE_ONE: Limit = { wording: "above 1", allows: (value) => value > 1 };

/** A normal distribution of a parameter, or of its natural logarithm. */
export interface Prior {
  readonly name: string;
  readonly isLogarithmic: boolean;
  /** In the parameter's own units: the median. */
  readonly mean: number;
  /** Of the logarithm, if it is that which is normal. */
  readonly deviation: number;
}

export interface CalibrationPlan {
  readonly parameters: readonly StudyParameter[];
  readonly measurements: readonly Measurement[];
  /** Whether every weight is one over a stated deviation. If not, the size of the noise is estimated. */
  readonly isNoiseKnown: boolean;
  readonly priors: readonly Prior[];
  /** Multiplies the penalty on rough pilot points and on large terms of an expansion. */
  readonly regularization: number;
  readonly method: "levenberg-marquardt" | "mcmc";
  readonly samples: number;
  readonly warnings: readonly string[];
}

/** Throws an InputError that lists every fault. */
export function readCalibration(setup: Setup): CalibrationPlan {
  const reader = setup.newReader();
  const { source } = reader;
  const entry = setup.entries.calibration;
  if (!entry) {
    const remedy = "Add it, as in calibration: { vary: [K], data: [{ observation: p30, file: p30.csv }] }.";
    throw source.errorAt(["calibration"], "is missing", remedy);
  }
  const parameters = readStudyParameters(reader, setup, ["calibration", "vary"], entry.vary);
  const measurements = readMeasurements(reader, setup, entry.data);
  const names = parameters.map(({ name }) => name);
  const priors = Object.entries(entry.priors ?? {}).flatMap(([name, prior = {}]) => {
    if (names.includes(name)) return readPrior(reader, setup, parameters[names.indexOf(name)], prior);
    if (!source.isFaulty(["calibration", "vary"]))
      source.reject(["calibration", "priors", name], `"${name}" is not calibrated`, suggestion(name, names));
    return [];
  });
  const regularization = reader.number(["calibration", "regularization"], entry.regularization ?? 1, {
    dimension: DIMENSIONS.none,
    limit: NOT_NEGATIVE,
  });
  const { method = "levenberg-marquardt", samples = DEFAULT_SAMPLES } = entry;
  if (samples < FEWEST_SAMPLES || samples > MOST_SAMPLES)
    source.reject(["calibration", "samples"], `cannot be ${samples}`, `Write ${FEWEST_SAMPLES} to ${MOST_SAMPLES}.`);
  const isNoiseKnown = measurements.every(({ hasDeviation }) => hasDeviation);
  if (!source.isFaulty() && !isNoiseKnown && measurements.length <= parameters.length)
    source.reject(
      ["calibration", "data"],
      `${counted(measurements.length, "measurement")} for ${counted(parameters.length, "parameter")} leave nothing to estimate their noise from`,
      'State the "deviation" of each, or vary fewer parameters.',
    );
  for (const { name, value, range } of parameters.filter(({ value, range }) => value < range[0] || value > range[1]))
    source.warn(["calibration"], `${name} starts from ${brief(value < range[0] ? range[0] : range[1])}, in its range`);
  source.throwIfFaulty();
  return { parameters, measurements, isNoiseKnown, priors, regularization, method, samples, warnings: source.warnings };
}

function readPrior(
  reader: ValueReader,
  setup: Setup,
  { name, value, range }: StudyParameter,
  entry: PriorEntry,
): Prior {
  const path = ["calibration", "priors", name];
  const dimension = setup.parameters.find((each) => each.name === name)?.expression.dimension;
  const isLogarithmic = entry.factor !== undefined;
  if (isLogarithmic === (entry.deviation !== undefined))
    reader.source.reject(path, "does not say how sure it is", 'Give either a "deviation" or a "factor".');
  if (isLogarithmic && range[0] <= 0)
    reader.source.reject(path, `a factor needs a range above 0`, 'Raise its lower end, or give a "deviation".');
  const factor = reader.optional([...path, "factor"], entry.factor, { dimension: DIMENSIONS.none, limit: ABOVE_ONE });
  const deviation = reader.optional([...path, "deviation"], entry.deviation, { dimension, limit: POSITIVE });
  const mean = reader.optional([...path, "mean"], entry.mean, {
    dimension,
    limit: isLogarithmic ? POSITIVE : undefined,
  });
  return { name, isLogarithmic, mean: mean ?? value, deviation: deviation ?? Math.log(factor ?? Number.NaN) };
}
