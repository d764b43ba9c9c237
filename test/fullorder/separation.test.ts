import { expect, test } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import { interpolatedParts, withSeparatedForcings } from "../../fullorder/separation.js";
import { factorAt } from "../../numerics/problem.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { smallFlow } from "../support/flows.js";
import { modelFrom } from "../support/models.js";

const { sin, cos, exp, tanh } = Math;
const TIMES = Float64Array.from({ length: 5000 }, (_, i) => 0.02 * (i + 1));
const pointAt = (share) => [6 * share, (97 * share) % 6, (1013 * share) % 6];
const sumOf = (parts, x, y, z, t) =>
  parts.reduce((sum, { space, factor }) => sum + space(x, y, z) * factorAt(factor, t), 0);
const generalTerms = ({ terms }) => terms.filter(({ degree }) => degree === "general").map(({ name }) => name);

test.each([
  ["Kolmogorov", (_x, y, z, t) => cos(y) + sin(z) * cos(t), 2, 1e-14],
  ["ABC", (_x, y, z, t) => sin(z + sin(t)) + cos(y + sin(t)), 2, 1e-14],
  ["smooth", (x, _y, _z, t) => exp(0.3 * sin(x) * cos(t)), 12, 1e-11],
])("interpolation in time splits a %s velocity, also between its samples", (_, at, most, error) => {
  const parts = interpolatedParts({ dependsOnTime: true, at }, pointAt, TIMES);
  expect(parts.length).toBeLessThanOrEqual(most);
  for (let i = 0; i < 50; i++) {
    const where = [0.11 * i, 6 - 0.1 * i, (0.7 * i) % 6, 1.987 * i];
    expect(Math.abs(sumOf(parts, ...where) - at(...where))).toBeLessThan(error);
  }
});

test("a travelling front is left as it is", () => {
  const at = (x, _y, _z, t) => tanh(20 * (x - 0.06 * t));
  expect(interpolatedParts({ dependsOnTime: true, at }, pointAt, TIMES)).toBeUndefined();
});

test.each(["kolmogorov", "abc"])("the %s flow has no term that needs the mesh in a reduced step", async (name) => {
  const { model } = (await modelFrom(smallFlow(name, {}, 4))).setup;
  expect(generalTerms(model.problem)).toEqual([]);
  for (const { at, parts } of model.aquifer.velocity) expect(sumOf(parts, 1, 2, 3, 4)).toBeCloseTo(at(1, 2, 3, 4), 14);
});

test.each(["sin(2 * x - t / 3 + 1)", "cos(epsilon * (x + t) - y)", "sin(x * t)", "cos(x + t) * sin(y - t)"])(
  "the parts of %s, if it has any, add up to it",
  async (formula) => {
    const { model } = (await modelFrom(smallFlow("abc", { velocity: [formula, 0, 0] }, 2))).setup;
    const [{ at, parts }] = model.aquifer.velocity;
    if (formula === "sin(x * t)") expect(parts).toBeUndefined();
    else expect(sumOf(parts, 1, 2, 3, 4)).toBeCloseTo(at(1, 2, 3, 4), 14);
  },
);

test("separated coefficients give the same equations, without general terms", async () => {
  const materials = [{ porosity: 1, diffusion: 0.1, production: "exp(0.1 * cos(y) * sin(t))" }];
  const velocity = ["(sin(y) + cos(t)) ^ 2", 0, 1];
  const { model, schedule } = (await modelFrom(smallFlow("abc", { velocity, materials }, 6))).setup;
  const { problem } = fullModel(withSeparatedForcings(model.aquifer, schedule.times));
  expect([generalTerms(model.problem).length, generalTerms(problem)]).toEqual([2, []]);
  const state = problem.initial.map((_, i) => sin(i));
  const [own, split] = [model.problem, problem].map((each) => {
    const out = state.slice();
    assemble(each).evaluate(state, 7.3, 1, 1, out);
    return out;
  });
  expect(Math.max(...own.map((value, i) => Math.abs(value - split[i])))).toBeLessThan(1e-11);
});
