// The leading eigenvectors of a covariance matrix, in a form that round-off cannot flip or turn.
import { columnsOf, type Matrix, zeros } from "../../numerics/dense/matrix.js";
import { multiply, multiplyTransposed } from "../../numerics/dense/product.js";
import { svd } from "../../numerics/dense/svd.js";
import { randomShares } from "../../numerics/random.js";

const ITERATIONS = 10;
const FEWEST_SPARE_VECTORS = 16;
/** Eigenvalues within this share of each other count as equal, as they do in pairs on a square. */
const TIE = 0.01;

/**
 * Up to `count` columns a for which the sums aᵀy, of a random y with this covariance, are independent and standard
 * normal, and explain the most of it: eigenvectors over the roots of their eigenvalues. An eigenvalue below `least` is
 * none. Tied ones are mixed, and all are signed, so as to line up with the columns of `guides` in turn.
 */
export function principalTerms(covariance: Matrix, count: number, least: number, guides: Matrix): Matrix {
  const { values, vectors } = leadingEigenpairs(covariance, count);
  const sound = values.filter((value) => value > least).length;
  const terms = zeros(covariance.rows, Math.min(count, sound));
  for (let first = 0, end = 0; first < terms.columns; first = end) {
    while (end < sound && values[end] >= (1 - TIE) * values[first]) end++;
    const tied = columnRange(vectors, first, end);
    const turns = multiplyTransposed(tied, columnRange(guides, 0, Math.min(end, terms.columns) - first));
    orthonormalize(columnsOf(turns));
    for (const turn of columnsOf(turns)) for (let k = 0; k < turn.length; k++) turn[k] /= Math.sqrt(values[first + k]);
    terms.values.set(multiply(tied, turns).values, first * terms.rows);
  }
  return terms;
}

/** Subspace iteration, then Rayleigh–Ritz. However far it has converged, VᵀCV is the diagonal of the values. */
function leadingEigenpairs(covariance: Matrix, count: number): { values: Float64Array; vectors: Matrix } {
  const { rows } = covariance;
  const next = randomShares(0);
  let basis = zeros(rows, Math.min(rows, count + Math.max(FEWEST_SPARE_VECTORS, count >> 1)));
  for (let i = 0; i < basis.values.length; i++) basis.values[i] = next() - 0.5;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) basis = eigenpairs(multiply(covariance, basis)).vectors;
  const { values, vectors } = eigenpairs(multiplyTransposed(basis, multiply(covariance, basis)));
  return { values, vectors: multiply(basis, vectors) };
}

/** The left singular pairs, which are the eigenpairs of a covariance. */
function eigenpairs(matrix: Matrix): { values: Float64Array; vectors: Matrix } {
  const { singularValues, leftVectors } = svd(matrix.rows, matrix.columns, (values) => values.set(matrix.values));
  return { values: singularValues, vectors: leftVectors(singularValues.length) };
}

function columnRange({ rows, values }: Matrix, first: number, end: number): Matrix {
  return { rows, columns: end - first, values: values.subarray(first * rows, end * rows) };
}

/** Gram–Schmidt, twice over, since the vectors may be nearly parallel. */
function orthonormalize(vectors: readonly Float64Array[]): void {
  for (const [index, vector] of vectors.entries()) {
    const earlier = vectors.slice(0, index);
    for (const other of [...earlier, ...earlier]) {
      const along = other.reduce((sum, value, i) => sum + value * vector[i], 0);
      for (let i = 0; i < vector.length; i++) vector[i] -= along * other[i];
    }
    const length = Math.hypot(...vector);
    for (let i = 0; i < vector.length; i++) vector[i] /= length;
  }
}
