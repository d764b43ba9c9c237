import { describe, expect, it } from "vitest";
import type { Problem } from "../../numerics/problem.js";
import { Newton } from "../../numerics/solve/newton.js";
import { DEFAULT_SOLVER, type SolverSettings } from "../../numerics/solve/settings.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { distance } from "../support/measures.js";
import { chainProblem, smallProblem } from "../support/problems.js";
import { evenTimes, run, runDistance } from "../support/runs.js";

const COUPLINGS = ["newton", "picard"] as const;

function findRoot(problem: Problem, settings: Partial<SolverSettings> = {}) {
  const system = assemble(problem);
  const counts = { iterations: 0, factorizations: 0, halvings: 0 };
  const state = system.initial.slice();
  const newton = new Newton(system, system.free, { ...DEFAULT_SOLVER, ...settings }, counts);
  return { failure: newton.solve(state, 0, 0, new Float64Array(state.length)), state, counts };
}

/** Three separate equations, of which the middle one is f(u) = 0. */
const withMiddle = (start: number, f: (u: number) => number, slope: (u: number) => number) =>
  smallProblem(
    [0, start, 0],
    ([a, b, c]) => [a - 0.01, f(b), c - 0.01],
    ([, b]) => [1, 0, 0, 0, slope(b), 0, 0, 0, 1],
  );

it("converges quadratically when every Jacobian is fresh", () => {
  const problem = withMiddle(
    1,
    (u) => u * u - 2,
    (u) => 2 * u,
  );
  const { state, counts } = findRoot(problem, { reuseFactorization: false, tolerance: 1e-14 });
  expect(state[1]).toBeCloseTo(Math.SQRT2, 14);
  // Heron's iteration from 1 has 1, 3, 6, 12 and 24 correct digits.
  expect(counts.factorizations).toBeLessThanOrEqual(6);
});

describe.each(COUPLINGS)("%s", (coupling) => {
  it.each([true, false])("damps steps that overshoot or leave the domain (reuse: %s)", (reuseFactorization) => {
    // Undamped, arctan diverges from beyond 1.39, and the first step for ln from beyond e is negative.
    for (const [problem, root] of [
      [withMiddle(10, Math.atan, (u) => 1 / (1 + u * u)), 0],
      [withMiddle(20, Math.log, (u) => 1 / u), 1],
    ] as const) {
      const { failure, state } = findRoot(problem, { coupling, reuseFactorization, tolerance: 1e-12 });
      expect(failure).toBeUndefined();
      expect(distance(state, [0.01, root, 0.01])).toBeLessThan(1e-10);
    }
  });

  it.each([
    ["singular", 0, (u: number) => u * u + 1, (u: number) => 2 * u],
    ["not finite", -1, Math.sqrt, () => 1],
    ["not finite", 0, Math.log, () => 1],
    ["diverged", 0, (u: number) => Math.abs(u) + 1, () => 1],
    ["too slow", 0, Math.exp, Math.exp],
  ])("names the unknown of a failure: %s from %i", (reason, start, f, slope) => {
    expect(findRoot(withMiddle(start, f, slope), { coupling }).failure).toEqual({ reason, unknown: 1 });
  });

  it.each([1e-6, 1e-8, 1e-10])("meets a tolerance of %d in every step while it reuses factors", (tolerance) => {
    const system = assemble(chainProblem());
    const [reusing, strict] = [
      { coupling, tolerance },
      { tolerance: 1e-14, reuseFactorization: false },
    ].map((settings) => {
      const counts = { iterations: 0, factorizations: 0, halvings: 0 };
      return { counts, newton: new Newton(system, system.free, { ...DEFAULT_SOLVER, ...settings }, counts) };
    });
    const state = system.initial.slice();
    const known = state.slice();
    for (const time of evenTimes(1, 100)) {
      system.evaluate(state, time - 0.01, 100, 0, known);
      system.impose(state, time);
      const loose = state.slice();
      expect(reusing.newton.solve(loose, time, 100, known)).toBeUndefined();
      expect(strict.newton.solve(state, time, 100, known)).toBeUndefined();
      expect(runDistance(system, [loose], [state])).toBeLessThan(tolerance);
    }
    expect(reusing.counts.factorizations).toBeLessThan(50);
  });
});

it("does not trust the small corrections of factors that have become far too stiff", () => {
  // A valve closes at time 1, and u must then follow the root 1e-3·(t − 1) of a much softer equation.
  const stiffness = (time: number) => (time <= 1 ? 1e6 : 1);
  const root = (time: number) => 1e-3 * Math.max(0, time - 1);
  const problem = smallProblem(
    [0],
    ([u], time) => [stiffness(time) * (u - root(time))],
    (_values, time) => [stiffness(time)],
    [],
  );
  const times = evenTimes(2, 20);
  const { states } = run(assemble(problem), times, { tolerance: 1e-8 });
  expect(
    distance(
      states.map(([u]) => u),
      times.map(root),
    ),
  ).toBeLessThan(1e-8);
});

it("does not take a slow Picard iteration for round-off", () => {
  // Each sweep leaves 0.99² of the error, so a correction of 1e-7 leaves fifty times as much.
  const problem = smallProblem(
    [1.00001, 1.00001],
    ([a, b]) => [a - 0.99 * b - 0.01, b - 0.99 * a - 0.01],
    () => [1, -0.99, -0.99, 1],
  );
  const { failure, state } = findRoot(problem, { coupling: "picard", maxIterations: 2000 });
  expect(failure).toBeUndefined();
  expect(distance(state, [1, 1])).toBeLessThan(1e-10);
});

it.each(COUPLINGS)("%s accepts a root that round-off blurs beyond the tolerance", (coupling) => {
  // Adding 1e8 rounds u to multiples of 1.5e-8, none of which is a root.
  const problem = withMiddle(
    1,
    (u) => u + 1e8 - 1e8 - 0.3,
    () => 1,
  );
  const { failure, state } = findRoot(problem, { coupling });
  expect(failure).toBeUndefined();
  expect(Math.abs(state[1] - 0.3)).toBeLessThan(3e-8);
});
