// Random fields: correlated ones, which may pass through data, and uncorrelated normal ones.
import { randomLcg, randomNormal } from "d3-random";
import { simulateField } from "../../../fullorder/geostatistics/simulation.js";
import type { Variogram } from "../../../fullorder/geostatistics/variogram.js";
import type { Axis, Point } from "../../../fullorder/mesh/mesh.js";
import type { DataContext } from "../data-context.js";
import type { DataEntry } from "../data-schema.js";
import { ReportedFault, ValueFault } from "../faults.js";
import { type Expectation, NOT_NEGATIVE, POSITIVE } from "../limits.js";
import type { Path } from "../source.js";
import type { Scalar, Value } from "../value.js";
import { type PlacedSamples, projection } from "./samples.js";
import { neighbourCount } from "./variogram-entry.js";

/** A normal distribution reaches below 0, so it is cut at this share of its mean unless a minimum is given. */
const DEFAULT_CUT = 0.01;
/** A simulation factorises one system for every point. */
export const MOST_SIMULATION_NEIGHBOURS = 200;
const FIRST_CONDUCTIVITY: Path = ["materials", 0, "conductivity"];

/** Throws once a fault has been reported. */
export function soundNumber(context: DataContext, path: Path, written: Scalar, expectation: Expectation): number {
  const value = context.number(path, written, expectation);
  if (Number.isNaN(value)) throw new ReportedFault();
  return value;
}

export function normalField(
  context: DataContext,
  path: Path,
  normal: NonNullable<DataEntry["normal"]>,
  expectation: Expectation,
): Value {
  const read = (key: string, written: Scalar, wanted: Expectation): number =>
    soundNumber(context, [...path, "normal", key], written, wanted);
  const mean = read("mean", normal.mean, expectation);
  const deviation = read("deviation", normal.deviation, { ...expectation, limit: NOT_NEGATIVE });
  const defaultMinimum = mean > 0 ? DEFAULT_CUT * mean : Number.NEGATIVE_INFINITY;
  const minimum = normal.minimum === undefined ? defaultMinimum : read("minimum", normal.minimum, expectation);
  return drawnValue(context.axes, (points) => {
    const draw = randomNormal.source(randomLcg(Math.abs(normal.seed ?? defaultSeed(context, path)) + 1))(
      mean,
      deviation,
    );
    return Float64Array.from(points, () => Math.max(minimum, draw()));
  });
}

export function simulatedField(
  context: DataContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
  samples: PlacedSamples,
  variogram: Variogram,
): Value {
  const { seed = defaultSeed(context, path), mean: written } = typeof entry.random === "object" ? entry.random : {};
  const hasData = samples.values.length > 0;
  if (written === undefined && !hasData)
    throw new ValueFault("has neither data nor a mean", "Give it a file, or write random: { mean: … }.");
  if (written !== undefined && hasData && variogram.model === "power")
    throw new ValueFault(
      "has a mean, and a field with a power variogram takes its level from its data",
      "Remove the mean.",
    );
  const wanted = entry.log ? { ...expectation, limit: POSITIVE } : expectation;
  const stated = written === undefined ? undefined : soundNumber(context, [...path, "random", "mean"], written, wanted);
  const mean = stated !== undefined && entry.log ? Math.log(stated) : stated;
  const neighbours = neighbourCount(entry, Number.POSITIVE_INFINITY, MOST_SIMULATION_NEIGHBOURS);
  const draw = (points: readonly Point[]): Float64Array => {
    const field = simulateField(points.map(projection(samples.axes)), { variogram, samples, mean, seed, neighbours });
    return entry.log ? field.map(Math.exp) : field;
  };
  return { ...drawnValue(samples.axes, draw), dimension: samples.dimension };
}

function drawnValue(axes: readonly Axis[], draw: (points: readonly Point[]) => Float64Array): Value {
  return { variables: new Set(axes.length > 0 ? axes : ["x"]), at: () => Number.NaN, draw };
}

/** Each setting has a stream of its own, so that fields are independent. The first conductivity's is the seed itself. */
function defaultSeed({ seed }: DataContext, path: Path): number {
  const hash = (keys: Path): number =>
    [...keys.join(".")].reduce((sum, letter) => (Math.imul(sum, 31) + letter.charCodeAt(0)) | 0, 0);
  return seed + ((hash(path) ^ hash(FIRST_CONDUCTIVITY)) >>> 0);
}
