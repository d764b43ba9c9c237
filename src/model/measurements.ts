// The data of a calibration, from tables in any of their usual shapes or from the model file itself.
import { counted, listed, withUnit } from "../wording.js";
import type { MeasurementsEntry } from "./calibration-schema.js";
import { inlineRows, type Reading, tableRows } from "./data/readings.js";
import { ValueFault } from "./faults.js";
import { NOT_NEGATIVE, POSITIVE } from "./limits.js";
import type { ValueReader } from "./reader.js";
import type { Setup } from "./setup.js";
import type { Path } from "./source.js";
import { DIMENSIONS, sameDimension } from "./units.js";

const ROUND_OFF = 1e-6;

export interface Measurement {
  /** Its index among the model's. */
  readonly observation: number;
  readonly time: number;
  readonly value: number;
  /** Multiplies the residual, as in PEST. */
  readonly weight: number;
  /** Whether the weight is one over a stated deviation. */
  readonly hasDeviation: boolean;
}

export function readMeasurements(
  reader: ValueReader,
  setup: Setup,
  entries: readonly (MeasurementsEntry | undefined)[],
): Measurement[] {
  const { source } = reader;
  const measurements = entries.flatMap((entry = {}, index) => {
    const path = ["calibration", "data", index];
    return reader.attempt(path, () => readEntry(reader, setup, path, entry)) ?? [];
  });
  if (measurements.length === 0 && !source.isFaulty())
    source.reject(["calibration", "data"], "every weight is 0", "Give some measurements a weight.");
  const plain = measurements.filter(({ weight, hasDeviation }) => weight === 1 && !hasDeviation);
  const dimensions = plain.map(({ observation }) => setup.observations[observation].dimension);
  if (dimensions.some((dimension) => !sameDimension(dimension, dimensions[0])))
    source.warn(["calibration", "data"], 'quantities in different units have equal weights: give each a "deviation"');
  return measurements;
}

function readEntry(reader: ValueReader, setup: Setup, path: Path, entry: MeasurementsEntry): Measurement[] {
  const given = (["file", "series", "value"] as const).filter((key) => entry[key] !== undefined);
  if (given.length !== 1)
    throw new ValueFault(
      given.length > 1 ? `has ${listed(given)}` : "names no data",
      "Give one of file, series or value.",
    );
  if (entry.weight !== undefined && entry.deviation !== undefined)
    throw new ValueFault("has a weight and a deviation", "Keep one: a weight is 1 / deviation.");
  const readings = withinRun(reader, setup, path, (entry.file ? tableRows : inlineRows)(reader, setup, path, entry));
  const weight = reader.optional([...path, "weight"], entry.weight, {
    dimension: DIMENSIONS.none,
    limit: NOT_NEGATIVE,
  });
  const deviations = new Map(
    Array.from(new Set(readings.map(({ observation }) => observation)), (index) => {
      const { dimension } = setup.observations[index];
      return [index, reader.optional([...path, "deviation"], entry.deviation, { dimension, limit: POSITIVE })];
    }),
  );
  return readings.flatMap(({ observation, time, value, ...own }) => {
    const deviation = own.deviation ?? deviations.get(observation);
    const product = ((weight ?? 1) * (own.weight ?? 1)) / (deviation ?? 1);
    return product === 0 ? [] : { observation, time, value, weight: product, hasDeviation: deviation !== undefined };
  });
}

/** A run has no observations before the end of its first step, or after its last. */
function withinRun({ source }: ValueReader, { schedule, units }: Setup, path: Path, all: Reading[]): Reading[] {
  if (schedule.scheme === "steady") return all.map((reading) => ({ ...reading, time: 0 }));
  const [first, last] = [schedule.times[0], schedule.times[schedule.times.length - 1]];
  const kept = all.filter(({ time }) => time >= first * (1 - ROUND_OFF) && time <= last * (1 + ROUND_OFF));
  const span = `the run's steps, which end from ${withUnit(first, "")} to ${withUnit(last, units.time ?? "")}`;
  if (kept.length === 0)
    throw new ValueFault(`no time lies within ${span}`, 'State the times\' unit with "timeUnit", or lengthen the run.');
  if (kept.length < all.length)
    source.warn(path, `skipped ${all.length - kept.length} of ${counted(all.length, "measurement")} outside ${span}`);
  return kept;
}
