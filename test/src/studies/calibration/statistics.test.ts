import { mean, variance } from "d3-array";
import { randomNormal } from "d3-random";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { randomShares } from "../../../../numerics/random.js";
import { sampleChains } from "../../../../src/studies/calibration/chains.js";
import { mixingOf } from "../../../../src/studies/calibration/mixing.js";
import { studentQuantile } from "../../../../src/studies/calibration/uncertainty.js";

test.each([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [5, 2.571],
  [30, 2.042],
])("Student's t for %i degrees of freedom is the tables' %f", (freedom, expected) => {
  expect(Math.abs(studentQuantile(freedom) / expected - 1)).toBeLessThan(2e-3);
});

function autoregression(memory, seed, level = 0) {
  const normal = randomNormal.source(randomShares(seed))();
  let last = 0;
  return Array.from({ length: 20_000 }, () => {
    last = memory * last + normal();
    return level + last;
  });
}

test.each([0, 0.5, 0.9])("chains with a memory of %f hold (1 − ρ) / (1 + ρ) independent draws each", (memory) => {
  const { rhat, effectiveSamples } = mixingOf([1, 2, 3, 4].map((seed) => autoregression(memory, 1000 * seed)));
  expect(rhat).toBeLessThan(1.01);
  expect(Math.abs(effectiveSamples / ((80_000 * (1 - memory)) / (1 + memory)) - 1)).toBeLessThan(0.15);
});

test("R̂ notices chains that lie apart, drift or stand still", () => {
  expect(mixingOf([autoregression(0, 1), autoregression(0, 2, 1)]).rhat).toBeGreaterThan(1.1);
  const drifting = [1, 2].map((seed) => autoregression(0, seed).map((value, i) => value + i / 10_000));
  expect(mixingOf(drifting).rhat).toBeGreaterThan(1.1);
  expect(mixingOf([Array(10).fill(1), Array(10).fill(1)]).rhat).toBe(Infinity);
});

test("the chains sample a skewed density against a bound, from a poor guess of its shape", async () => {
  // Beta(1, 5) along one axis, and Beta(8, 2) along the other.
  const merit = ([a, b]) => -2 * (4 * Math.log(1 - a) + 7 * Math.log(b) + Math.log(1 - b));
  const place = [0, 7 / 8];
  const target = { mode: { place, merit: merit(place) }, covariance: Matrix.diag([1e-3, 1]), onStep() {} };
  const { chains } = await sampleChains(
    { ...target, merits: async (places) => places.map(merit) },
    40_000,
    randomShares(1),
  );
  for (const [axis, [a, b]] of [
    [1, 5],
    [8, 2],
  ].entries()) {
    const draws = chains.flat().map((draw) => draw.place[axis]);
    expect(mean(draws)).toBeCloseTo(a / (a + b), 2);
    expect(variance(draws) / ((a * b) / (a + b) ** 2 / (a + b + 1))).toBeCloseTo(1, 1);
  }
});
