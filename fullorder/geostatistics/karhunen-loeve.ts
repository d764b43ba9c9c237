// The Karhunen–Loève expansion Y(x) = mean(x) + Σ ξₖ·√λₖ·φₖ(x), with independent standard normal ξ.
//
// Nyström's method: the eigenproblem is solved on a few hundred nodes. That makes ξₖ a weighted sum of the field at the
// nodes, and its term the covariance of Y(x) with that sum. Given data, Y is the residual of simple kriging, whose
// covariance is C(x, y) − c(x)ᵀ·D⁻¹·c(y), with c the covariances with the data and D those among them. Mean and terms
// alike are then sums of covariances with the nodes and the data.
import { column, columnsOf, type Matrix, zeros } from "../../numerics/dense/matrix.js";
import { multiply, multiplyTransposed } from "../../numerics/dense/product.js";
import { randomShares } from "../../numerics/random.js";
import type { Point } from "../mesh/mesh.js";
import { coarsened, type Quadrature, spansOf } from "./blocks.js";
import { KrigingSystem } from "./kriging-system.js";
import { principalTerms } from "./principal-terms.js";
import { distance, isotropicCoordinates, type Samples, structure, type Variogram } from "./variogram.js";
import type { FieldWeights, Weigher } from "./weighted-field.js";

const [FEWEST_NODES, NODES_PER_TERM, MOST_NODES] = [600, 20, 2000];
const PANEL_POINTS = 2000;
/** A term with a smaller share of the sill is round-off. */
const NEGLIGIBLE = 1e-12;
/** The coefficients before the ξ: 1, for what the data add, and the mean. */
export const LEADING_COEFFICIENTS = 2;

export interface Expansion {
  readonly weigh: Weigher;
  /** At the points that it was made for. */
  readonly weights: FieldWeights;
  /** Per term, its mean variance over the domain: λ over the domain's size. There are fewer if the domain holds no more. */
  readonly variances: Float64Array;
  /** Their sum, over the field's mean variance given the data. The nugget counts as left out. */
  readonly share: number;
}

/** Over the domain that `points` and their `sizes` fill. The variogram has a sill. */
export function karhunenLoeve(
  points: readonly Point[],
  sizes: Float64Array,
  variogram: Variogram,
  count: number,
  samples: Samples = { points: [], values: new Float64Array() },
): Expansion {
  const total = sizes.reduce((sum, size) => sum + size);
  const fine = { coordinates: isotropicCoordinates(points, variogram), weights: sizes.map((size) => size / total) };
  const nodes = coarsened(fine, Math.min(MOST_NODES, Math.max(FEWEST_NODES, NODES_PER_TERM * count)));
  const data = isotropicCoordinates(samples.points, variogram);
  const known = samples.values.length;
  const system = new KrigingSystem(variogram, data, samples.values, known, 0);
  system.prepare(Int32Array.from(samples.values.keys()), known);

  const toData = covariances(variogram, data, nodes.coordinates);
  const kriging = { ...toData, values: toData.values.slice() };
  for (const weights of columnsOf(kriging)) system.solve(weights);
  const explained = multiplyTransposed(toData, kriging).values;
  const residual = covariances(variogram, nodes.coordinates, nodes.coordinates);
  const { rows } = residual;
  const roots = nodes.weights.map(Math.sqrt);
  for (let j = 0, entry = 0; j < rows; j++)
    for (let i = 0; i < rows; i++, entry++)
      residual.values[entry] = roots[i] * roots[j] * (residual.values[entry] - explained[entry]);
  const terms = principalTerms(residual, count, NEGLIGIBLE * variogram.amplitude, guides(nodes, count));
  for (const term of columnsOf(terms)) for (let i = 0; i < rows; i++) term[i] *= roots[i];

  // A row for each node and then each measurement, and a column for each coefficient.
  const amounts = zeros(rows + known, LEADING_COEFFICIENTS + terms.columns);
  const [ofData, ofMean, ...ofTerms] = columnsOf(amounts);
  ofData.set(samples.values, rows);
  ofMean.fill(-1, rows);
  for (const amount of [ofData, ofMean]) system.solve(amount.subarray(rows));
  const corrections = multiply(kriging, terms);
  for (const [k, amount] of ofTerms.entries())
    amount.set([...column(terms, k), ...column(corrections, k).map((value) => -value)]);
  const weigh = weigher(variogram, Float64Array.of(...nodes.coordinates, ...data), amounts);

  const weights = weigh(points);
  const variances = Float64Array.from(ofTerms, (_, k) =>
    fine.weights.reduce(
      (sum, size, i) => sum + size * weights.weights[i * weights.width + LEADING_COEFFICIENTS + k] ** 2,
      0,
    ),
  );
  const whole = roots.reduce((sum, _, i) => sum + residual.values[i + i * rows], variogram.nugget);
  return { weigh, weights, variances, share: Math.min(1, variances.reduce((sum, part) => sum + part, 0) / whole) };
}

function weigher(variogram: Variogram, centres: Float64Array, amounts: Matrix): Weigher {
  const width = amounts.columns;
  return (points) => {
    const weights = new Float64Array(points.length * width);
    for (let first = 0; first < points.length; first += PANEL_POINTS) {
      const panel = isotropicCoordinates(points.slice(first, first + PANEL_POINTS), variogram);
      weights.set(multiplyTransposed(amounts, covariances(variogram, centres, panel)).values, first * width);
    }
    // The mean's weight is 1 − c(x)ᵀ·D⁻¹·1.
    for (let point = 0; point < points.length; point++) weights[point * width + 1]++;
    return { width, weights };
  };
}

/** Without the nugget. A row for each point of `a`, and a column for each of `b`. */
function covariances({ model, amplitude, shape }: Variogram, a: Float64Array, b: Float64Array): Matrix {
  const matrix = zeros(a.length / 3, b.length / 3);
  for (let j = 0, entry = 0; j < matrix.columns; j++)
    for (let i = 0; i < matrix.rows; i++)
      matrix.values[entry++] = amplitude * (1 - structure(model, shape, distance(a, i, b, j)));
  return matrix;
}

/** Peaks at places that share no symmetry of the domain, and that do not depend on its mesh. */
function guides({ coordinates, weights }: Quadrature, count: number): Matrix {
  const spans = spansOf(coordinates);
  const breadth = 0.05 * Math.hypot(...spans.map(([low, high]) => high - low)) || 1;
  const next = randomShares(7);
  const matrix = zeros(weights.length, count);
  for (const guide of columnsOf(matrix)) {
    const peak = Float64Array.from(spans, ([low, high]) => low + (high - low) * next());
    for (let i = 0; i < guide.length; i++)
      guide[i] = Math.sqrt(weights[i]) / (breadth + distance(coordinates, i, peak, 0));
  }
  return matrix;
}
