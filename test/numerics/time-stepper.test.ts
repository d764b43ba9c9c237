import { describe, expect, it } from "vitest";
import { Extrapolator } from "../../numerics/solve/extrapolator.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";
import { ConvergenceError } from "../../numerics/solve/settings.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { distance, figure, largest, orders } from "../support/measures.js";
import { chainProblem, smallProblem } from "../support/problems.js";
import { evenTimes, run, steadyState, stepperFor } from "../support/runs.js";

const scalar = (start: number, flux: (u: number, time: number) => number, slope: (u: number) => number) =>
  assemble(
    smallProblem(
      [start],
      ([u], time) => [flux(u, time)],
      ([u]) => [slope(u)],
    ),
  );

// u′ = −u·v and 0 = v − u·cos t, so that u = 1/(1 + sin t). The 9 is only a guess at v.
const constrained = assemble(
  smallProblem(
    [1, 9],
    ([u, v], time) => [u * v, v - u * Math.cos(time)],
    ([u, v], time) => [v, u, -Math.cos(time), 1],
    [0],
  ),
);
const exact = (time: number) => [1, Math.cos(time)].map((top) => top / (1 + Math.sin(time)));

const SPACINGS = {
  even: (steps: number) => evenTimes(1, steps),
  growing: (steps: number) => evenTimes(1, steps).map((share) => Math.expm1(3 * share) / Math.expm1(3)),
  alternating: (steps: number) => evenTimes(1, steps).map((share, i) => share - (i % 2 === 0 ? 0.3 / steps : 0)),
};

describe.each([
  ["backward-euler", 1],
  ["crank-nicolson", 2],
  ["bdf2", 2],
] as const)("%s", (scheme, order) => {
  it.each(Object.entries(SPACINGS))(`has order ${order} with %s steps`, (spacing, timesOf) => {
    const errors = [80, 160, 320].map((steps) =>
      distance(run(constrained, timesOf(steps), { scheme, tolerance: 1e-13 }).last, exact(1)),
    );
    for (const observed of orders(errors))
      expect(Math.abs(figure(`order of ${scheme}, ${spacing} steps`, observed) - order)).toBeLessThan(0.1);
  });

  it("halves steps that fail, and still lands on every output time", () => {
    // u′ = u² has u = 1/(1 − t), and a backward Euler step longer than 1/(4u) has no solution.
    const system = scalar(
      1,
      (u) => -u * u,
      (u) => -2 * u,
    );
    const stepper = stepperFor(system, { scheme });
    const steps = [{ u: 1, time: 0 }];
    let change = 0;
    stepper.start(([u], time, { end, start, carry }) => {
      const before = steps[steps.length - 1];
      expect(time).toBeGreaterThan(before.time);
      expect(u - before.u).toBeCloseTo(carry * change + end * u * u + start * before.u ** 2, 8);
      change = u - before.u;
      steps.push({ u, time });
    });
    for (const time of [0.01, 0.47, 0.55]) {
      stepper.advanceTo(time);
      expect([stepper.time, steps[steps.length - 1].time]).toEqual([time, time]);
    }
    expect(stepper.counts.halvings).toBeGreaterThan(0);
    expect(steps).toHaveLength(1 + 3 + stepper.counts.halvings + (order - 1));
  });

  it("does not ring after a rough start", () => {
    const stiff = scalar(
      1,
      (u) => 1e4 * u,
      () => 1e4,
    );
    expect(largest(run(stiff, evenTimes(1, 10), { scheme }).states.map(([u]) => u))).toBeLessThan(1e-3);
  });
});

it("solves for the unknowns without storage before the first step", () => {
  expect(distance(run(constrained, []).initial, exact(0))).toBeLessThan(1e-12);
});

it.each([...TIME_SCHEMES, "steady"] as const)("repeats a %s run exactly when started again", (scheme) => {
  const stepper = stepperFor(assemble(chainProblem()), { scheme });
  const [first, second] = [1, 2].map(() => {
    stepper.start();
    for (const time of evenTimes(1, 12)) stepper.advanceTo(time);
    return [...stepper.state, stepper.counts.iterations];
  });
  expect(second).toEqual(first);
});

it("stops at the last good state when halving does not help", () => {
  const stepper = stepperFor(
    scalar(
      0,
      (_u, time) => (time > 0.3 ? Number.NaN : -1),
      () => 0,
    ),
  );
  stepper.start();
  expect(() => stepper.advanceTo(1)).toThrow(
    expect.objectContaining({ time: expect.closeTo(0.3, 3), failure: { reason: "not finite", unknown: 0 } }),
  );
  expect(stepper.time).toBeCloseTo(0.3, 3);
  expect(stepper.state[0]).toBeCloseTo(stepper.time, 12);
});

describe("a steady solve", () => {
  // Newton's method on u³ − 2u + 2 is caught at the local minimum. Cardano's formula gives the root.
  const root = Math.cbrt(-1 + Math.sqrt(19 / 27)) + Math.cbrt(-1 - Math.sqrt(19 / 27));

  it.each([1e-9, 1, 1e9])("continues in pseudo-time past a trap for Newton, at a rate of %d", (rate) => {
    const system = scalar(
      1,
      (u) => rate * (u ** 3 - 2 * u + 2),
      (u) => rate * (3 * u * u - 2),
    );
    expect(steadyState(system)[0]).toBeCloseTo(root, 9);
  });

  it.each([
    ["constant growth", () => -1, () => 0],
    ["slowing growth", (u: number) => -1 / (1 + u), (u: number) => 1 / (1 + u) ** 2],
    ["blow-up", (u: number) => -1 - u * u, (u: number) => -2 * u],
  ])("fails where there is no steady state: %s", (_name, flux, slope) => {
    expect(() => steadyState(scalar(0, flux, slope))).toThrow(ConvergenceError);
  });
});

it("extrapolates a cubic exactly from uneven times", () => {
  const cubic = (time: number) => Float64Array.of(1 + time + time ** 2 + time ** 3, -2 * time);
  const extrapolator = new Extrapolator(2);
  extrapolator.restart(0, cubic(0));
  for (const time of [0.1, 0.15, 0.3, 0.32, 0.4, 0.5, 0.55, 0.7]) extrapolator.add(time, cubic(time));
  const guess = new Float64Array(2);
  extrapolator.predict(0.8, guess);
  expect(distance(guess, cubic(0.8))).toBeLessThan(1e-11);
});
