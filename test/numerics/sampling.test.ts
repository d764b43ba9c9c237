import { expect, test } from "vitest";
import { Digest } from "../../numerics/sampling/digest.js";
import { probabilityInterval, triangular, truncatedNormal } from "../../numerics/sampling/distributions.js";
import { latinPoints } from "../../numerics/sampling/latin-points.js";
import { sobolPoints } from "../../numerics/sampling/sobol-points.js";

const pointsOf = (count, pointAt) => Array.from({ length: count }, (_, index) => pointAt(index));
const cellsFilled = (points, cells) =>
  new Set(
    points.map((point) =>
      Object.entries(cells)
        .map(([axis, count]) => Math.floor(point[axis] * count))
        .join(),
    ),
  ).size;

test("a Latin hypercube has one point in each stratum of each axis", () => {
  const points = pointsOf(777, latinPoints(777, 3, 5));
  expect([0, 1, 2].map((axis) => cellsFilled(points, { [axis]: 777 }))).toEqual([777, 777, 777]);
});

test("Sobol points fill every box of the first two axes once, and every stratum of the others", () => {
  const points = pointsOf(256, sobolPoints(40)(9));
  for (const across of [1, 4, 16, 64]) expect(cellsFilled(points, { 0: across, 1: 256 / across })).toBe(256);
  for (let axis = 0; axis < 40; axis++) expect(cellsFilled(points, { [axis]: 256 })).toBe(256);
});

test("a digest of a long stream keeps the quantiles of its distribution", () => {
  const digest = new Digest();
  for (const [share] of pointsOf(200_000, latinPoints(200_000, 1, 1))) digest.add(-Math.log(1 - share));
  const shares = [0.001, 0.05, 0.5, 0.95, 0.999];
  for (const [i, value] of digest.quantiles(shares).entries())
    expect(value / -Math.log(1 - shares[i])).toBeCloseTo(1, 1);
  expect([digest.mean, digest.deviation]).toEqual([expect.closeTo(1, 3), expect.closeTo(1, 3)]);
});

test("distributions have their tabulated quantiles", () => {
  // The median of the half-normal distribution.
  expect(truncatedNormal(0, 1, 0, 50).quantile(0.5)).toBeCloseTo(0.67449, 4);
  expect(triangular(0, 1, 4)(0.25)).toBeCloseTo(1, 12);
  // Wilson's upper end for no hits is z² / (n + z²).
  expect(probabilityInterval(0, 10)).toEqual([0, expect.closeTo(3.8415 / 13.8415, 4)]);
});
