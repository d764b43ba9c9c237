// What pilot points and Karhunen–Loève expansions share: a field that is a weighted sum of parameters.
import type { Variogram } from "../../../fullorder/geostatistics/variogram.js";
import { type FieldWeights, type Weigher, weightedSum } from "../../../fullorder/geostatistics/weighted-field.js";
import type { Axis, Interval, Point } from "../../../fullorder/mesh/mesh.js";
import { onDemand } from "../../../fullorder/varying.js";
import type { DataContext } from "../data-context.js";
import { derived, type Expression } from "../expression.js";
import { ValueFault } from "../faults.js";
import { type Expectation, POSITIVE } from "../limits.js";
import type { Path } from "../source.js";
import type { Dimension } from "../units.js";
import type { Scalar, Value } from "../value.js";
import type { Zone } from "../zone.js";
import { soundNumber } from "./random.js";
import { projection } from "./samples.js";

/** A material value that brings its own parameters. */
export type ParameterField = {
  readonly path: Path;
  readonly names: readonly string[];
  /** Those that the field varies along. */
  readonly axes: readonly Axis[];
  readonly variogram: Variogram;
  /** Whether the variogram is that of the value's logarithm. */
  readonly isLogarithmic: boolean;
} & (
  | {
      readonly kind: "pilotPoints";
      /** One for each name: its coordinates along `axes`, then zeros. */
      readonly points: readonly Point[];
    }
  | { readonly kind: "karhunenLoeve"; readonly varianceShare: number }
);

/** What a field's parameter is, unless the model declares it as well. */
export interface Member {
  readonly value: number;
  readonly dimension?: Dimension;
  readonly range?: Interval;
  readonly isLogarithmic: boolean;
}

export interface FieldContext extends DataContext {
  readonly zone: Zone;
  /** `now` changes whenever the parameters do. */
  readonly clock: { readonly now: number };
  /** Adds a parameter for each of the field's names, and gives their values. */
  declare(field: ParameterField, members: readonly Member[], expectation: Expectation): Value[];
  /** A number that follows the scenario. */
  constant(path: Path, written: Scalar, expectation: Expectation): Value;
}

export function numbered(name: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${name}${index + 1}`);
}

/** What is asked of the values that a field is made from. */
export function expectationOf(expectation: Expectation, isLogarithmic: boolean): Expectation {
  return isLogarithmic && (expectation.limit?.allows(0) ?? true) ? { ...expectation, limit: POSITIVE } : expectation;
}

export function readRange(context: DataContext, path: Path, ends: readonly Scalar[], wanted: Expectation): Interval {
  const [low, high] = ends.map((end, index) => soundNumber(context, [...path, index], end, wanted));
  if (!(low < high)) throw new ValueFault("its range is empty", "Write two numbers, the lower first.");
  return [low, high];
}

export function logarithmOf(value: Expression): Expression {
  return derived(() => Math.log(value.at(0, 0, 0, 0)), [value]);
}

/** `weights` are those of the zone's points. In a new scenario, each of those costs one short sum. */
export function weightedValue(
  { zone, clock }: FieldContext,
  { axes, isLogarithmic }: ParameterField,
  coefficients: readonly Expression[],
  weights: FieldWeights,
  weigh: Weigher,
): Value {
  const present = new Float64Array(coefficients.length);
  const refresh = onDemand(clock, 1, () => present.set(coefficients.map(({ at }) => at(0, 0, 0, 0))));
  const { points } = zone;
  const keyOf = (x: number, y: number, z: number): number => x + Math.PI * y + Math.E * z;
  const indices = new Map(points.map((point, index) => [keyOf(...point), index]));
  const project = projection(axes);
  const at = (x: number, y: number, z: number): number => {
    refresh(0);
    const index = indices.get(keyOf(x, y, z)) ?? 0;
    const isKnown = points[index][0] === x && points[index][1] === y && points[index][2] === z;
    const sum = isKnown ? weightedSum(weights, index, present) : weightedSum(weigh([project([x, y, z])]), 0, present);
    return isLogarithmic ? Math.exp(sum) : sum;
  };
  return { ...derived(at, coefficients), variables: new Set(axes) };
}
