import { describe, expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import { listAt, listCount } from "../../numerics/index-lists.js";
import type { Problem } from "../../numerics/problem.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { busyCoast } from "../support/aquifers.js";
import { asMeshFile, CELL_KINDS, type CellKind, isSolid, shakenBox } from "../support/cell-kinds.js";
import { busyInterface, busyLakes, galerkinPlume } from "../support/coasts.js";
import { everyFeature } from "../support/features.js";
import { distance, figure, largest } from "../support/measures.js";
import { reactiveSoils, warmSoils } from "../support/media.js";
import { modelFrom } from "../support/models.js";
import { directResidual } from "../support/problems.js";
import { randomNumbers } from "../support/random.js";
import { centralDifference, jacobianMismatch } from "../support/runs.js";

const TIME = 0.2;
// Temperatures are in the tens, and need longer steps to stand clear of round-off.
const stepAt = (value: number) => 1e-5 * Math.max(1, Math.abs(value));

async function busyProblem(kind: CellKind, isNonlinear: boolean, features = everyFeature) {
  const { section, files } = asMeshFile(shakenBox(kind, [2, 1, 1], [4, 2, 3], [0.15, 0.15, 0.15]));
  return (await modelFrom({ ...features(isSolid(kind), isNonlinear), mesh: section }, files)).setup.model.problem;
}

const subjects: [string, () => Problem | Promise<Problem>][] = [
  ["a tidal coast", () => fullModel(busyCoast()).problem],
];
for (const kind of CELL_KINDS) {
  subjects.push([`every boundary on ${kind}`, () => busyProblem(kind, false)]);
  subjects.push([`dispersion, viscosity and stabilisation too, on ${kind}`, () => busyProblem(kind, true)]);
}

for (const [index, kind] of CELL_KINDS.entries()) {
  subjects.push([
    `soils, sorption, decay and immobile water on ${kind}`,
    () => busyProblem(kind, index % 2 === 0, reactiveSoils),
  ]);
  subjects.push([`soils and heat on ${kind}`, () => busyProblem(kind, index % 2 === 1, warmSoils)]);
}

for (const [name, model] of Object.entries({
  "two lakes": busyLakes(),
  "a confined interface": busyInterface(false),
  "an interface under a water table": busyInterface(true),
  "Gauss points": galerkinPlume(),
}))
  subjects.push([name, async () => (await modelFrom(model)).setup.model.problem]);

describe.each(subjects)("%s", async (name, build) => {
  const problem = await build();
  const random = randomNumbers(5);
  // Rough enough that water both enters and leaves at the sea. At this time the rain has both signs as well.
  const state = problem.initial.map((value) => value + 0.1 * random.next());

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
        const columns = Array.from(values, (value, j) => centralDifference(residual, values, j, stepAt(value)));
        const jacobian = new Float64Array(rows.length * values.length).fill(Number.NaN);
        term.jacobian(cell, values, TIME, jacobian);
        analytic.push(...jacobian);
        for (const i of rows.keys()) differenced.push(...columns.map((column) => column[i]));
      }
      return distance(analytic, differenced) / (largest(differenced) || 1);
    });
    expect(
      figure("Jacobian error over a term's largest entry", largest(errors)),
      problem.terms[errors.indexOf(largest(errors))]?.name,
    ).toBeLessThan(1e-8);
  });

  // Without storage, the Jacobian of so rough a state is nearly singular once there are wells and walls.
  it.each(name === "a tidal coast" ? [0, 20] : [20])(
    "assembles and factorises that Jacobian at storage weight %i",
    (weight) => {
      expect(figure("J⁻¹·differences − I", jacobianMismatch(assemble(problem), state, TIME, weight))).toBeLessThan(
        1e-7,
      );
    },
  );

  it("keeps each polynomial term's promise of its degree and of no dependence on time", () => {
    const direction = random.vector(state.length);
    for (const term of problem.terms) {
      if (term.degree === "general") continue;
      // Differences of order degree + 1 vanish for such a polynomial, whatever the times.
      let samples = Array.from({ length: term.degree + 2 }, (_, k) => {
        const point = state.map((value, i) => value + k * direction[i]);
        return directResidual([{ ...term, factor: undefined }], point, Math.sqrt(k), 1, 1);
      });
      while (samples.length > 1) samples = samples.slice(1).map((next, k) => next.map((v, i) => v - samples[k][i]));
      expect(largest(samples[0]), term.name).toBeLessThan(1e-11);
    }
  });
});
