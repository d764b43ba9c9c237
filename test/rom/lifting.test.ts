import { expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import type { Problem } from "../../numerics/problem.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { liftFixedValues } from "../../rom/trial-space.js";
import { aquifer, busyCoast, inTime, rectangle } from "../support/aquifers.js";
import { distance, largest } from "../support/measures.js";
import { chainProblem } from "../support/problems.js";
import { evenTimes, run } from "../support/runs.js";
import { reducedRun, trained } from "../support/surrogates.js";

/** How far a surrogate with two modes per field, trained on the first steps alone, misses its fixed values. */
function fixedValueError(problem: Problem, times: number[], scheme: (typeof TIME_SCHEMES)[number]) {
  const { reduction } = trained(problem, times.slice(0, 4), [2, 2], times);
  const unknowns = [...(problem.fixed?.unknowns ?? [])];
  const errors = reducedRun(problem, reduction, times, { scheme }).map((state, step) => {
    const expected = unknowns.map((_, index) => problem.fixed.value(index, times[step]));
    return distance(
      unknowns.map((unknown) => state[unknown]),
      expected,
    );
  });
  return largest(errors);
}

it.each(TIME_SCHEMES)("meets time-varying fixed values exactly, beyond the snapshots too: %s", (scheme) => {
  for (const problem of [chainProblem(), fullModel(busyCoast()).problem])
    expect(fixedValueError(problem, evenTimes(1, 25), scheme)).toBeLessThan(1e-13);
});

it("meets fixed values that last a single step of a long run", () => {
  const chain = chainProblem();
  const times = evenTimes(1, 4000);
  const value = (index: number, time: number) =>
    [1 + Number(time === times[1501]), 1 + Number(time === times[3998]), 1 + time][index];
  const fixed = { unknowns: Int32Array.of(17, 0, 9), dependsOnTime: true, value };
  expect(fixedValueError({ ...chain, fixed }, times, "backward-euler")).toBeLessThan(1e-13);
});

it.each([0, 1400])("lifts a travelling tide with three vectors, at a datum of %d m", (datum) => {
  // sin(t + x) − sin x is a sum of sin x and cos x, and the drift is uniform.
  const head = inTime((x, _z, time) => datum + 0.3 * Math.sin(9 * time + x) + 0.1 * time);
  const boundaries = [{ name: "sea", where: { name: "top" } as const, head }];
  const { problem } = fullModel(aquifer(rectangle(2, 1, 30, 2), { boundaries, head: datum, duration: 1 }));
  const lifting = liftFixedValues(problem, run(assemble(problem), []).initial, evenTimes(1, 100));
  expect(lifting.map(({ columns }) => columns)).toEqual([3, 0]);
});
