import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { reducedSystem } from "../../rom/reduced-system.js";
import { busyCoast } from "../support/aquifers.js";
import { distance, largest } from "../support/measures.js";
import { chainProblem, directResidual } from "../support/problems.js";
import { forAll, randomNumbers, sizes } from "../support/random.js";
import { evaluated, evenTimes, jacobianMismatch } from "../support/runs.js";
import { basisMatrix, trained } from "../support/surrogates.js";

const coast = fullModel(busyCoast()).problem;

describe.each([
  ["a chain with factors and general terms", chainProblem(), [3, 5]],
  ["a tidal coast", coast, [6, 7]],
  ["a tidal coast without head modes", coast, [0, 4]],
])("the surrogate of %s", (_name, problem, counts) => {
  const { reduction } = trained(problem, evenTimes(1, 20), counts);
  const system = reducedSystem(problem, reduction);
  const basis = basisMatrix(reduction.space);
  const expand = (coefficients: Float64Array) => {
    const moved = basis.mmul(Matrix.columnVector([...coefficients]));
    return reduction.space.offset.map((value, i) => value + moved.get(i, 0));
  };

  it("has the residual Vᵀ·r(offset + V·a)", () => {
    const shape = { storage: sizes(-1, 2), flux: sizes(-1, 2), time: sizes(0, 3) };
    forAll(shape, ({ storage, flux, time }, random) => {
      const coefficients = random.vector(basis.columns);
      const residual = directResidual(problem.terms, expand(coefficients), time, storage, flux);
      const expected = Matrix.rowVector([...residual])
        .mmul(basis)
        .to1DArray();
      const found = evaluated(system, coefficients, time, storage, flux);
      expect(distance(found, expected)).toBeLessThanOrEqual(1e-12 * largest(expected));
    });
  });

  it.each([0, 20])("has the Jacobian of that residual at storage weight %i", (storageWeight) => {
    const coefficients = randomNumbers(4)
      .vector(basis.columns)
      .map((value) => 0.05 * value);
    expect(jacobianMismatch(system, coefficients, 0.2, storageWeight)).toBeLessThan(1e-7);
  });

  it("gives the outputs of the state that it stands for", () => {
    const outputs = [
      {
        name: "mixed",
        unknowns: Int32Array.of(problem.initial.length - 1, 4),
        evaluate: ([a, b]: Float64Array) => a * a - b,
      },
    ];
    const coefficients = randomNumbers(6).vector(basis.columns);
    const [found, expected] = [new Float64Array(1), new Float64Array(1)];
    reducedSystem({ ...problem, outputs }, reduction).observe(coefficients, found);
    assemble({ ...problem, outputs }).observe(expand(coefficients), expected);
    expect(found[0]).toBeCloseTo(expected[0], 11);
  });
});
