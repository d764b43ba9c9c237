// What the linearised fit says of the estimates (Hill and Tiedeman 2007). All is in the unit cube of the ranges.
import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import type { Point } from "../search/trust-region.js";
import { combined, type Linearized, type Misfit } from "./misfit.js";

const NORMAL_QUANTILE = 1.959963984540054;
// Stands for no knowledge at all: a deviation of a hundred ranges.
const NO_CURVATURE = 1e-4;
// Slopes that are parallel to within the root of this are parallel within their own error.
const COLLINEAR = 1e-6;

export interface Uncertainty {
  readonly covariance: Matrix;
  /** Half the width of each 95% interval. */
  readonly reaches: readonly number[];
  /** Whether the data by themselves narrow each parameter to less than its range; and whether they would, were it the only one. */
  readonly isIdentified: readonly boolean[];
  readonly isSensitive: readonly boolean[];
  /** The root mean square of the weighted residuals, per degree of freedom. */
  readonly standardError: number;
}

export function uncertaintyOf(misfit: Misfit, best: Point, linearized: Linearized): Uncertainty {
  const { isNoiseKnown, measurements } = misfit.plan;
  const data = withoutNoise(linearized.data.curvature);
  const covarianceOf = (curvature: Matrix): Matrix => inverse(Matrix.eye(data.rows).mul(NO_CURVATURE).add(curvature));
  const posterior = (variance: number): Matrix =>
    covarianceOf(combined({ ...linearized, data: { ...linearized.data, curvature: data } }, variance).curvature);
  // The trace of the resolution matrix counts the parameters that the data have paid for.
  const likeliest = misfit.variance(best);
  const freedom = measurements.length - posterior(likeliest).mmul(data).trace() / likeliest;
  const squares = isNoiseKnown ? misfit.squares(best).data : likeliest * measurements.length;
  const estimated = squares / Math.max(1, freedom);
  // Stated deviations are believed only while the fit is as good as they say.
  const variance = isNoiseKnown ? Math.max(1, estimated) : estimated;
  const quantile = isNoiseKnown ? NORMAL_QUANTILE : studentQuantile(Math.max(1, Math.round(freedom)));
  const covariance = posterior(variance);
  const isNarrow = (spread: number): boolean => quantile * Math.sqrt(spread) < 0.5;
  return {
    covariance,
    reaches: covariance.diag().map((spread) => quantile * Math.sqrt(spread)),
    isIdentified: covarianceOf(Matrix.div(data, variance)).diag().map(isNarrow),
    isSensitive: data.diag().map((curvature) => isNarrow(variance / curvature)),
    standardError: Math.sqrt(estimated),
  };
}

/** Takes out the curvature along blends of parameters whose effects cancel, which only the slopes' error has put there. */
function withoutNoise(curvature: Matrix): Matrix {
  const sizes = curvature.diag().map((value) => Math.sqrt(value) || 1);
  const scaled = curvature.clone().divRowVector(sizes).divColumnVector(sizes);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  const kept = eigenvectorMatrix.clone().mulRowVector(realEigenvalues.map((value) => (value > COLLINEAR ? value : 0)));
  return kept.mmul(eigenvectorMatrix.transpose()).mulRowVector(sizes).mulColumnVector(sizes);
}

export function correlationsOf(covariance: Matrix): number[][] {
  const sizes = covariance.diag().map((value) => Math.sqrt(value) || 1);
  return covariance.to2DArray().map((row, i) => row.map((value, j) => (i === j ? 1 : value / sizes[i] / sizes[j])));
}

/** The 97.5% point of Student's t: exact for 1 and 2, and then by the Cornish–Fisher series, within 0.2%. */
export function studentQuantile(freedom: number): number {
  if (freedom === 1) return Math.tan(0.475 * Math.PI);
  if (freedom === 2) return 0.95 * Math.sqrt(2 / (1 - 0.95 ** 2));
  const z = NORMAL_QUANTILE;
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return terms.reduce((sum, term, power) => sum + term / freedom ** power, 0);
}
