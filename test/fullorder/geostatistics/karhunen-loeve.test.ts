import { Matrix, solve } from "ml-matrix";
import { expect, it } from "vitest";
import { karhunenLoeve } from "../../../fullorder/geostatistics/karhunen-loeve.js";
import { weightedSum } from "../../../fullorder/geostatistics/weighted-field.js";
import { distance, largest, sum } from "../../support/measures.js";
import { randomNumbers } from "../../support/random.js";

const exponential = (amplitude, shape) => ({ model: "exponential", nugget: 0, amplitude, shape }) as const;
const equal = (points) => new Float64Array(points.length).fill(1);
const square = (side, shift = 0) =>
  Array.from({ length: side * side }, (_, i) => [
    shift + ((i % side) + 0.5) / side,
    shift + (Math.floor(i / side) + 0.5) / side,
    0,
  ]);

/** On a line of length L, λ = 2σ²a / (1 + a²ω²), where ωL + 2·atan(aω) is a multiple of π. */
function exactEigenvalue(index, sill, range, length) {
  let [low, high] = [0, ((index + 1) * Math.PI) / length];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (middle * length + 2 * Math.atan(range * middle) < (index + 1) * Math.PI) low = middle;
    else high = middle;
  }
  return (2 * sill * range) / (1 + (range * low) ** 2);
}

it("has the eigenvalues of the exponential covariance on a line of graded cells", () => {
  const [length, count] = [50, 3000];
  const edge = (i) => length * (i / count) ** 2;
  const points = Array.from({ length: count }, (_, i) => [(edge(i) + edge(i + 1)) / 2, 0, 0]);
  const sizes = Float64Array.from(points, (_, i) => edge(i + 1) - edge(i));
  const { variances, share } = karhunenLoeve(points, sizes, exponential(1.7, 12), 10);
  const exact = Array.from({ length: 10 }, (_, k) => exactEigenvalue(k, 1.7, 12, length) / length);
  expect(largest(exact.map((value, k) => variances[k] / value - 1))).toBeLessThan(1e-3);
  expect(share).toBeCloseTo(sum(exact) / 1.7, 4);
});

it("has, with all its terms, the mean and covariance of simple kriging", () => {
  const points = square(5);
  const samples = {
    points: [
      [0.2, 0.35, 0],
      [0.8, 0.6, 0],
    ],
    values: Float64Array.of(1, -2),
  };
  const between = (a, b) =>
    new Matrix(a.map(([x, y]) => b.map(([u, v]) => 2 * Math.exp(-Math.hypot(x - u, y - v) / 0.4))));
  const kriging = solve(between(samples.points, samples.points), between(samples.points, points)).transpose();
  const covariance = between(points, points).sub(kriging.mmul(between(samples.points, points)));
  const mean = kriging.mmul(Matrix.columnVector([1 - 3, -2 - 3])).add(3);

  const { weights, share } = karhunenLoeve(points, equal(points), exponential(2, 0.4), 25, samples);
  const all = Matrix.from1DArray(25, 27, [...weights.weights]);
  const terms = all.subMatrix(0, 24, 2, 26);
  expect(terms.mmul(terms.transpose()).sub(covariance).norm()).toBeLessThan(1e-10);
  expect(
    all
      .subMatrix(0, 24, 0, 1)
      .mmul(Matrix.columnVector([1, 3]))
      .sub(mean)
      .norm(),
  ).toBeLessThan(1e-12);
  expect(share).toBeCloseTo(1, 10);
});

it.each(["exponential", "spherical", "gaussian"])("passes through its data with a %s variogram", (model) => {
  const random = randomNumbers(5);
  const places = Array.from({ length: 9 }, () => [0.5 + random.next() / 2, 0.5 + random.next() / 2, 0]);
  const samples = { points: places, values: random.vector(9) };
  const variogram = { ...exponential(1, 0.2), model, angle: 30, anisotropy: 2 };
  const { weigh, weights } = karhunenLoeve(square(30), equal(square(30)), variogram, 8, samples);
  const coefficients = Float64Array.of(1, 0.4, ...random.vector(8).map((value) => 2.5 * value));
  const atData = weigh(places);
  expect(
    distance(
      places.map((_, i) => weightedSum(atData, i, coefficients)),
      samples.values,
    ),
  ).toBeLessThan(model === "gaussian" ? 1e-4 : 1e-12);
  expect(largest(square(30).map((_, i) => weightedSum(weights, i, coefficients)))).toBeGreaterThan(1);
});

it("gives the same terms on a square, whose eigenvalues pair up, whatever its mesh, order and origin", () => {
  // The second and third are a pair, and so are the seventh and the eighth, which is left out.
  const termsOf = (points, shift = 0) =>
    karhunenLoeve(points, equal(points), exponential(1, 0.3), 7).weigh(square(4, shift)).weights;
  const reference = termsOf(square(40));
  expect(distance(termsOf(square(40).reverse()), reference)).toBeLessThan(1e-10);
  expect(distance(termsOf(square(40, 1e5), 1e5), reference)).toBeLessThan(1e-7);
  expect(distance(termsOf(square(23)), reference)).toBeLessThan(0.01);
});
