import { expect, test } from "vitest";
import { denseLu } from "../../numerics/dense/lu.js";
import { range } from "../../numerics/index-lists.js";

const solved = (solver, rightSide) => {
  const solution = new Float64Array(rightSide.length);
  solver.solve(Float64Array.from(rightSide), solution);
  return [...solution];
};
const near = (values) => values.map((value) => expect.closeTo(value, 12));

test("an inverse that has learnt a secant meets it, and keeps the directions orthogonal to it", () => {
  const solver = denseLu(Float64Array.of(2, 1, 0, 4), 2, range(0, 2));
  solver.factor();
  // The true matrix has become [[3, 1], [1, 4]].
  solver.learn(Float64Array.of(1, 0), Float64Array.of(3, 1), Float64Array.of(1, 0));
  expect(solved(solver, [3, 1])).toEqual(near([1, 0]));
  expect(solved(solver, [1, 4])).toEqual(near([0, 1]));
});

test("a secant across a jump is ignored", () => {
  const solver = denseLu(Float64Array.of(2, 1, 0, 4), 2, range(0, 2));
  solver.factor();
  solver.learn(Float64Array.of(1, 0), Float64Array.of(-2, 0), Float64Array.of(1, 0));
  expect(solved(solver, [2, 0])).toEqual(near([1, 0]));
});
