// What was known before the data: stated priors, and the regularisation of fields of parameters.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { distance, isotropicCoordinates, semivariance } from "../../../fullorder/geostatistics/variogram.js";
import type { CalibrationPlan } from "../../model/calibration.js";
import type { ParameterField } from "../../model/data/parameter-field.js";
import type { Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";

// A Gaussian variogram makes close points all but dependent.
const JITTER = 1e-6;

/** Residuals that are independent and of unit variance under the prior. */
export type Penalty = (values: Values) => number[];

export function penaltyOf(setup: Setup, { priors, parameters, regularization }: CalibrationPlan): Penalty {
  const starts = Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
  const isVaried = (name: string): boolean => Object.hasOwn(starts, name);
  const fields = setup.parameterFields.filter(({ names }) => regularization > 0 && names.some(isVaried));
  const smoothing = fields.map(
    (field): Penalty =>
      field.kind === "pilotPoints"
        ? roughness(field, starts)
        : (values) => field.names.filter(isVaried).map((name) => values[name]),
  );
  return (values) => [
    ...priors.map(({ name, isLogarithmic, mean, deviation }) => change(values[name], mean, isLogarithmic) / deviation),
    ...smoothing.flatMap((penalty) => penalty(values)).map((residual) => regularization * residual),
  ];
}

function change(value: number, from: number, isLogarithmic: boolean): number {
  return isLogarithmic ? Math.log(value / from) : value - from;
}

/**
 * The changes d of the pilot points are taken to have the field's variogram γ, about a free mean. The differences
 * dᵢ − d₀ then have the covariance γᵢ₀ + γⱼ₀ − γᵢⱼ, with or without a sill, and its Cholesky factor whitens them.
 */
function roughness(field: ParameterField & { kind: "pilotPoints" }, starts: Values): Penalty {
  const { names, points, variogram, isLogarithmic } = field;
  const count = names.length - 1;
  if (count === 0) return () => [];
  const places = isotropicCoordinates(points, variogram);
  const gamma = (i: number, j: number): number => semivariance(variogram, distance(places, i, places, j));
  const covariance = Matrix.zeros(count, count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      const value = (gamma(i + 1, 0) + gamma(j + 1, 0) - gamma(i + 1, j + 1)) * (i === j ? 1 + JITTER : 1);
      covariance.set(i, j, value).set(j, i, value);
    }
  }
  const factor = new CholeskyDecomposition(covariance).lowerTriangularMatrix.to2DArray();
  return (values) => {
    const [first, ...others] = names.map((name) =>
      Object.hasOwn(starts, name) ? change(values[name], starts[name], isLogarithmic) : 0,
    );
    const whitened: number[] = [];
    for (const [i, row] of factor.entries())
      whitened.push(whitened.reduce((rest, earlier, j) => rest - row[j] * earlier, others[i] - first) / row[i]);
    return whitened;
  };
}
