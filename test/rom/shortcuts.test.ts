// Cheaper ways to the same surrogate.
import { describe, expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import { reduce, solve } from "../../rom/index.js";
import { projectTerms } from "../../rom/projection.js";
import { substituted } from "../../rom/substitution.js";
import { truncated } from "../../rom/truncation.js";
import { busyCoast, henry, rectangle } from "../support/aquifers.js";
import { distance, largest } from "../support/measures.js";
import { chainProblem, term } from "../support/problems.js";
import { evenTimes, runDistance } from "../support/runs.js";
import { reducedRun, trained } from "../support/surrogates.js";

describe.each([
  ["a chain", chainProblem()],
  ["a tidal coast", fullModel(busyCoast()).problem],
])("the truncated surrogate of %s", (_name, problem) => {
  const { reduction } = trained(problem, evenTimes(1, 20), [6, 6]);

  it.each([
    [2, 5],
    [6, 1],
    [0, 3],
  ])("is the projection on %i + %i modes", (...counts) => {
    const { space, operators } = truncated(reduction, counts);
    for (const [field, { modes }] of space.fields.entries())
      expect(modes.values).toEqual(reduction.space.fields[field].modes.values.slice(0, counts[field] * modes.rows));
    // A projection drops the tensors that are 0.
    const numbers = ({ constant, linear, tensors }) =>
      [constant, linear, ...tensors.map(({ values }) => values).filter(largest)].flatMap((values) => [...values]);
    for (const [index, projected] of projectTerms(problem, space).entries()) {
      const [found, expected] = [operators[index], projected].map(numbers);
      expect(distance(found, expected)).toBeLessThanOrEqual(1e-12 * largest(expected));
    }
  });
});

describe("substituting the head", () => {
  const times = evenTimes(0.1, 12);
  const { problem } = fullModel(henry(rectangle(2, 1, 8, 4), { duration: 0.1 }));
  const { reduction } = trained(problem, times, [4, 6]);
  const blocks = (subject, { space, operators }) =>
    substituted(subject, space, operators).flatMap(({ tensors }) => tensors.map(({ left, right }) => [left, right]));

  it("leaves tensors of concentration alone", () => {
    expect(reduction.operators.flatMap(({ tensors }) => tensors)).toContainEqual(
      expect.objectContaining({ left: 0, right: 1 }),
    );
    expect(blocks(problem, reduction)).toEqual([[1, 1]]);
  });

  it.each(["backward-euler", "crank-nicolson", "bdf2"])("changes no solution: %s", (scheme) => {
    const nothing = term("nothing", { equations: [[0]], residual: () => [0], jacobian: () => [0] });
    const barred = { ...problem, terms: [...problem.terms, nothing] };
    expect(blocks(barred, reduction)).toContainEqual([0, 1]);
    const [short, plain] = [problem, barred].map((each) =>
      reducedRun(each, reduction, times, { scheme, tolerance: 1e-12 }),
    );
    expect(runDistance(problem, short, plain)).toBeLessThan(1e-10);
  });

  it("is not done where the head has storage or follows a tide", () => {
    const coast = fullModel(busyCoast()).problem;
    expect(blocks(coast, trained(coast, times, [3, 3]).reduction)).toContainEqual([0, 1]);
  });
});

it("sampling changes a surrogate's solution by less than its tolerance, and evaluates few cells", () => {
  const chain = chainProblem(300);
  const cells = new Set();
  const decay = term("decay", {
    equations: Array.from({ length: 300 }, (_, i) => [i]),
    residual: ([u], _time, cell) => cells.add(cell) && [Math.tanh(u)],
    jacobian: ([u]) => [1 / Math.cosh(u) ** 2],
  });
  const problem = { ...chain, terms: [...chain.terms, decay] };
  const times = evenTimes(1, 20);
  const statesOf = (model) => Array.from(times.keys(), solve(model, { times }).state);
  const snapshots = statesOf(problem);
  const whole = statesOf(reduce(problem, snapshots, { modes: 8, times }));
  const sampled = reduce(problem, snapshots, { modes: 8, times, sampling: { tolerance: 1e-4, times } });
  cells.clear();
  expect(runDistance(problem, statesOf(sampled), whole)).toBeLessThan(1e-4);
  expect(cells.size).toBeLessThan(100);
});
