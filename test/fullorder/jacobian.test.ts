import { expect, it } from "vitest";
import { variableDensityModel } from "../../fullorder/variable-density.js";
import { listAt, listCount } from "../../numerics/index-lists.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { busyCoast } from "../support/aquifers.js";
import { distance, figure, largest } from "../support/measures.js";
import { directResidual } from "../support/problems.js";
import { randomNumbers } from "../support/random.js";
import { centralDifference, jacobianMismatch } from "../support/runs.js";

const { problem } = variableDensityModel(busyCoast());
const random = randomNumbers(5);
// Rough enough that water both enters and leaves at the sea. At this time the rain has both signs as well.
const state = problem.initial.map((value) => value + 0.1 * random.next());
const TIME = 0.2;

it("has derivatives that match finite differences, in every cell of every term", () => {
  const errors = problem.terms.map((term) => {
    const analytic: number[] = [];
    const differenced: number[] = [];
    for (let cell = 0; cell < listCount(term.equations); cell++) {
      const rows = listAt(term.equations, cell);
      const values = Float64Array.from(listAt(term.unknowns, cell), (unknown) => state[unknown]);
      const residual = (at: Float64Array) => {
        const out = new Float64Array(rows.length);
        term.residual(cell, at, TIME, out);
        return out;
      };
      const columns = Array.from(values, (_, j) => centralDifference(residual, values, j, 1e-5));
      const jacobian = new Float64Array(rows.length * values.length).fill(Number.NaN);
      term.jacobian(cell, values, TIME, jacobian);
      analytic.push(...jacobian);
      for (const i of rows.keys()) differenced.push(...columns.map((column) => column[i]));
    }
    return distance(analytic, differenced) / (largest(differenced) || 1);
  });
  expect(figure("Jacobian error over a term's largest entry", largest(errors))).toBeLessThan(1e-8);
});

it.each([0, 20])("assembles and factorises that Jacobian at storage weight %i", (weight) => {
  expect(figure("J⁻¹·differences − I", jacobianMismatch(assemble(problem), state, TIME, weight))).toBeLessThan(1e-7);
});

it("keeps each polynomial term's promise of its degree and of no dependence on time", () => {
  const direction = random.vector(state.length);
  for (const term of problem.terms) {
    if (term.degree === "general") continue;
    // Differences of order degree + 1 vanish for such a polynomial, whatever the times.
    let samples = Array.from({ length: term.degree + 2 }, (_, k) => {
      const point = state.map((value, i) => value + k * direction[i]);
      return directResidual([term], point, Math.sqrt(k), 1, 1);
    });
    while (samples.length > 1) samples = samples.slice(1).map((next, k) => next.map((v, i) => v - samples[k][i]));
    expect(largest(samples[0]), term.name).toBeLessThan(1e-11);
  }
});
