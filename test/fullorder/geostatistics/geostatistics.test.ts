import { randomLcg } from "d3-random";
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { crossValidate, ordinaryKriging } from "../../../fullorder/geostatistics/kriging.js";
import { NeighbourSearch } from "../../../fullorder/geostatistics/neighbours.js";
import { simulateField } from "../../../fullorder/geostatistics/simulation.js";
import { fitVariogram } from "../../../fullorder/geostatistics/variogram-fit.js";

const MODELS = {
  spherical: [8, (h) => (h < 8 ? 1.5 * (h / 8) - 0.5 * (h / 8) ** 3 : 1)],
  exponential: [3, (h) => 1 - Math.exp(-h / 3)],
  gaussian: [4, (h) => 1 - Math.exp(-((h / 4) ** 2))],
  power: [0.8, (h) => h ** 0.8],
};
const cases = Object.entries(MODELS).map(([model, [shape, curve]]) => ({
  model,
  variogram: { model, nugget: 0.1, amplitude: 2, shape },
  gamma: (h) => (h === 0 ? 0 : 0.1 + 2 * curve(h)),
}));
const uniform = randomLcg(0.4);
const scatter = (length) => Array.from({ length }, () => [20 * uniform(), 20 * uniform(), 5 * uniform()]);
const apart = (a, b) => Math.hypot(...a.map((coordinate, axis) => coordinate - b[axis]));
const samples = { points: scatter(30), values: Float64Array.from({ length: 30 }, () => 3 * uniform()) };
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const grid = (nx, ny, nz) =>
  Array.from({ length: nx * ny * nz }, (_, i) => [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)]);

/** The textbook system, with a Lagrange multiplier. */
function textbook(members, gamma, target) {
  const points = members.map((index) => samples.points[index]);
  const matrix = [...points.map((a) => [...points.map((b) => gamma(apart(a, b))), 1]), [...points.map(() => 1), 0]];
  const right = [...points.map((a) => gamma(apart(a, target))), 1];
  const weights = solve(new Matrix(matrix), Matrix.columnVector(right)).to1DArray();
  return {
    estimate: members.reduce((sum, index, i) => sum + weights[i] * samples.values[index], 0),
    variance: right.reduce((sum, entry, i) => sum + weights[i] * entry, 0),
  };
}
const byDistance = (points, target) =>
  [...points.keys()].sort((a, b) => apart(points[a], target) - apart(points[b], target));

function gridSemivariance(fields, points, axis, stride, lag) {
  const squares = fields.flatMap((field) =>
    points.flatMap((point, i) =>
      points[i + stride * lag]?.[axis] === point[axis] + lag ? (field[i] - field[i + stride * lag]) ** 2 : [],
    ),
  );
  return mean(squares) / 2;
}

test("the search finds the nearest of the earlier points", () => {
  const points = scatter(700);
  const search = new NeighbourSearch(Float64Array.from(points.flat()), 9);
  for (const limit of [0, 4, 60, 700]) {
    for (const target of scatter(10)) {
      const count = search.find(Float64Array.from(target), 0, limit);
      expect([...search.found.subarray(0, count)]).toEqual(byDistance(points.slice(0, limit), target).slice(0, 9));
    }
  }
});

test.each(cases)("$model kriging and cross-validation solve the textbook system", ({ variogram, gamma }) => {
  for (const neighbours of [30, 7]) {
    const target = [9, 11, 2];
    const { estimate, variance } = textbook(byDistance(samples.points, target).slice(0, neighbours), gamma, target);
    const krige = ordinaryKriging(samples, variogram, neighbours);
    expect(krige(target)).toEqual({ estimate: expect.closeTo(estimate, 9), variance: expect.closeTo(variance, 9) });
    expect(krige(samples.points[3])).toEqual({ estimate: samples.values[3], variance: 0 });
    const errors = samples.points.map(
      (point, i) =>
        textbook(byDistance(samples.points, point).slice(1, neighbours + 1), gamma, point).estimate - samples.values[i],
    );
    expect(crossValidate(samples, variogram, neighbours).rmse).toBeCloseTo(
      Math.sqrt(mean(errors.map((e) => e * e))),
      9,
    );
  }
});

test.each(cases)("the fit recovers a $model variogram", ({ model, variogram, gamma }) => {
  const bins = Array.from({ length: 12 }, (_, i) => ({ lag: i + 1, pairs: 50, semivariance: gamma(i + 1) }));
  const fit = fitVariogram(bins, { model });
  for (const key of ["nugget", "amplitude", "shape"]) expect(fit[key]).toBeCloseTo(variogram[key], 5);
  expect(fitVariogram(bins, { model, nugget: 0 }).nugget).toBe(0);
});

test.each(cases)("simulation reproduces a $model variogram", ({ variogram, gamma }) => {
  const points = grid(70, 70, 1);
  const fields = [1, 2, 3, 4].map((seed) => simulateField(points, { variogram, seed }));
  for (const lag of [1, 3, 6, 10])
    expect(Math.abs(gridSemivariance(fields, points, 0, 1, lag) / gamma(lag) - 1)).toBeLessThan(0.1);
});

test("simulation reproduces anisotropy in three dimensions", () => {
  const { variogram, gamma } = cases[1];
  const points = grid(24, 24, 12);
  const settings = { variogram: { ...variogram, angle: 90, anisotropy: 2, verticalAnisotropy: 4 } };
  const fields = [1, 2].map((seed) => simulateField(points, { ...settings, seed }));
  for (const [axis, stride, stretch] of [
    [0, 1, 2],
    [1, 24, 1],
    [2, 576, 4],
  ])
    expect(Math.abs(gridSemivariance(fields, points, axis, stride, 1) / gamma(stretch) - 1)).toBeLessThan(0.06);
});

test("a Gaussian variogram with no nugget stays stable", () => {
  const points = grid(60, 60, 1);
  const fields = [1, 2, 3].map((seed) =>
    simulateField(points, { variogram: { ...cases[2].variogram, nugget: 0 }, seed }),
  );
  expect(Math.abs(gridSemivariance(fields, points, 0, 1, 4) / (2 * (1 - Math.exp(-1))) - 1)).toBeLessThan(0.15);
});

test("realisations honour the samples, and scatter about the kriged estimate with its variance", () => {
  const { variogram, gamma } = cases[0];
  const points = [[9, 11, 2], ...samples.points, ...scatter(10)];
  const fields = Array.from({ length: 600 }, (_, seed) => simulateField(points, { variogram, samples, seed }));
  expect(fields[5].slice(1, 31)).toEqual(samples.values);
  expect(simulateField(points, { variogram, samples, seed: 5 })).toEqual(fields[5]);
  const { estimate, variance } = textbook([...samples.points.keys()], gamma, points[0]);
  expect(Math.abs(mean(fields.map(([value]) => value)) - estimate)).toBeLessThan(3 * Math.sqrt(variance / 600));
  expect(Math.abs(mean(fields.map(([value]) => (value - estimate) ** 2)) / variance - 1)).toBeLessThan(0.18);
});
