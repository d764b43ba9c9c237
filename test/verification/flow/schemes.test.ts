import { describe, expect, it } from "vitest";
import { assemble } from "../../../numerics/terms/assemble.js";
import { figure, orders } from "../../support/measures.js";
import { jacobianMismatch } from "../../support/runs.js";
import { DISCRETIZATIONS, flowModel, headError, rectangle, solved } from "./support.js";

const TENSOR = [{ conductivity: { x: 5, y: 2, xy: 1.5 }, thickness: 1 }];

describe("finite volumes with a full tensor", () => {
  const run = (size, boundaries, materials: object[] = TENSOR) =>
    solved({
      discretization: "finite-volume",
      mesh: {
        polygon: {
          outline: rectangle(0, 1, 0, 1),
          size,
          refine: [{ at: [0.3, 0.4], size: size / 2, growth: 1 + size }],
        },
      },
      materials,
      boundaries,
    });

  it("pass a linear patch test, with heads and with fluxes", async () => {
    const head = "1 + 2 * x - 3 * y";
    const result = await run(0.2, [
      { where: "left", head },
      { where: "front", head },
      { where: "right", flux: 5 * 2 - 1.5 * 3 },
      { where: "back", flux: 1.5 * 2 - 2 * 3 },
    ]);
    const error = headError(result, (x, y) => 1 + 2 * x - 3 * y);
    expect(figure("patch test", error)).toBeLessThan(1e-9);
  });

  it("converge at second order", async () => {
    const head = "sin(2 * x + 3 * y)";
    const errors = [0.2, 0.1, 0.05].map(async (size) => {
      const recharge = `${5 * 4 + 2 * 9 + 2 * 1.5 * 6} * ${head}`;
      const { coordinates, fields } = await run(size, [{ where: "outline", head }, { recharge }]);
      const misses = fields.head.map((value, i) => value - Math.sin(2 * coordinates.x[i] + 3 * coordinates.y[i]));
      return Math.hypot(...misses) / Math.sqrt(misses.length);
    });
    expect(figure("order", Math.min(...orders(await Promise.all(errors))))).toBeGreaterThan(1.8);
  });
});

it.each(DISCRETIZATIONS)("has the Jacobian of its equations: %s", async (discretization) => {
  const { setup } = await flowModel({
    discretization,
    mesh: { polygon: { outline: rectangle(0, 100, 0, 100), size: 20 } },
    materials: [
      {
        conductivity: { x: 5, y: 2, angle: 20 },
        bottom: 0,
        top: "9 + x / 50",
        specificYield: 0.2,
        specificStorage: 1e-3,
      },
      { where: { x: [60, 100] }, bottom: 5 },
      { where: { y: [80, 100] }, unconfined: false },
    ],
    boundaries: [
      { where: "left", head: 8 },
      { where: "right", generalHead: { head: 7, conductance: 5 } },
      { where: "front", river: { stage: 9, bottom: 7, conductance: 20 } },
      { where: "back", drain: { elevation: 7, conductance: 20 } },
      { evapotranspiration: { rate: 0.01, surface: 9, depth: 3 } },
      { where: { x: 30 }, barrier: { conductivity: 0.1, thickness: 1 } },
    ],
    wells: [{ name: "pump", at: [45, 50], radius: 0.1, pumping: 10 }],
    initial: { head: 8 },
    time: { end: 1, step: 1 },
  });
  const system = assemble(setup.model.problem);
  // From below the step to above the top, so that every branch is taken.
  const state = system.initial.map((_, site) => 7.5 + 4 * Math.sin(1 + 2.4 * site));
  expect(figure(`Jacobian, ${discretization}`, jacobianMismatch(system, state, 1, 1))).toBeLessThan(1e-5);
});
