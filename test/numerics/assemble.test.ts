import { expect, it } from "vitest";
import { assemble } from "../../numerics/terms/assemble.js";
import { distance } from "../support/measures.js";
import { chainProblem, directResidual } from "../support/problems.js";
import { forAll, randomNumbers, sizes } from "../support/random.js";
import { evaluated, jacobianMismatch } from "../support/runs.js";

const problem = chainProblem();
const system = assemble(problem);

it("sums terms of every kind with their weights and factors", () => {
  forAll({ storage: sizes(-1, 2), flux: sizes(-1, 2), time: sizes(0, 3) }, ({ storage, flux, time }, random) => {
    const state = random.vector(18);
    const expected = directResidual(problem.terms, state, time, storage, flux);
    expect(distance(evaluated(system, state, time, storage, flux), expected)).toBeLessThan(1e-13);
  });
});

it.each([0, 3])("has the Jacobian of its residual at storage weight %i", (storageWeight) => {
  expect(jacobianMismatch(system, randomNumbers(2).vector(18), 0.7, storageWeight)).toBeLessThan(1e-7);
});

it("imposes the fixed values of each time, from the start", () => {
  const fixedOf = (state: Float64Array) => [state[17], state[0], state[9]];
  const state = system.initial.slice();
  expect(fixedOf(state)).toEqual([1, 1, 1]);
  system.impose(state, 2);
  expect(fixedOf(state)).toEqual([5, 1 + Math.sin(8), Math.exp(-2)]);
  expect([...system.free]).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15, 16]);
});

it("hands each output its unknowns in their order", () => {
  const out = new Float64Array(1);
  system.observe(new Float64Array(18).with(13, 3).with(0, 5), out);
  expect(out[0]).toBe(3 * 5 - 5);
});
