// A random field whose leading Karhunen–Loève coefficients are parameters.
import { karhunenLoeve } from "../../../fullorder/geostatistics/karhunen-loeve.js";
import { krigedMean } from "../../../fullorder/geostatistics/simulation.js";
import type { Interval } from "../../../fullorder/mesh/mesh.js";
import { counted } from "../../wording.js";
import type { DataEntry } from "../data-schema.js";
import { constantExpression, type Expression } from "../expression.js";
import { ReportedFault, ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import type { Value } from "../value.js";
import {
  expectationOf,
  type FieldContext,
  logarithmOf,
  numbered,
  type ParameterField,
  readRange,
  weightedValue,
} from "./parameter-field.js";
import { type PlacedSamples, projection } from "./samples.js";
import { farWatcher, settledVariogram } from "./spatial.js";

const MOST_TERMS = 200;
const MOST_MEASUREMENTS = 1000;
/** It holds 99% of a standard normal distribution. */
const DEFAULT_RANGE: Interval = [-2.5, 2.5];

export function expandedField(
  context: FieldContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
  samples: PlacedSamples,
): Value {
  const { karhunenLoeve: settings, log: isLogarithmic = true } = entry;
  if (!settings) throw new ReportedFault();
  const { terms, name = "xi", mean: written, range: ends } = settings;
  const own = [...path, "karhunenLoeve"];
  const known = samples.values.length;
  if (terms > MOST_TERMS) throw new ValueFault(`cannot have ${terms} terms`, `Use at most ${MOST_TERMS}.`);
  if (known > MOST_MEASUREMENTS)
    throw new ValueFault(`cannot pass through ${known} measurements`, `Use at most ${MOST_MEASUREMENTS}.`);
  if (written === undefined && known === 0)
    throw new ValueFault("has neither data nor a mean", 'Give it a file, or give "karhunenLoeve" a "mean".');
  const variogram = settledVariogram(context, path, entry.variogram ?? {}, samples);
  if (variogram.model === "power" || variogram.amplitude === 0)
    throw new ValueFault(
      "a Karhunen–Loève expansion needs a variogram that rises to a sill",
      "Use a spherical, exponential or gaussian one, with a partialSill above 0.",
    );
  const range = ends ? readRange(context, [...own, "range"], ends, { dimension: DIMENSIONS.none }) : DEFAULT_RANGE;
  let mean: Expression;
  if (written === undefined) mean = constantExpression(krigedMean(samples, variogram));
  else {
    const stated = context.constant([...own, "mean"], written, expectationOf(expectation, isLogarithmic));
    mean = isLogarithmic ? logarithmOf(stated) : stated;
  }

  const { axes } = samples;
  const targets = context.zone.points.map(projection(axes));
  if (entry.file !== undefined) targets.forEach(farWatcher(context, path, entry.file, samples));
  const { weigh, weights, variances, share } = karhunenLoeve(targets, context.zone.sizes(), variogram, terms, samples);
  if (variances.length < terms)
    throw new ValueFault(
      `has only ${counted(variances.length, "term")} with any variance on these elements, not ${terms}`,
      "Ask for fewer, or refine the mesh.",
    );
  const names = numbered(name, terms);
  const field: ParameterField = {
    kind: "karhunenLoeve",
    path,
    names,
    axes,
    variogram,
    isLogarithmic,
    varianceShare: share,
  };
  const coefficients = context.declare(
    field,
    names.map(() => ({ value: 0, dimension: DIMENSIONS.none, range, isLogarithmic: false })),
    {},
  );
  return weightedValue(context, field, [constantExpression(1), mean, ...coefficients], weights, weigh);
}
