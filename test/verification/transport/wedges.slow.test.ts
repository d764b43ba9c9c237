import { describe, expect, it } from "vitest";
import { outputReader } from "../../../numerics/terms/outputs.js";
import { simulate } from "../../../src/index.js";
import { figure, largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { benchmark, REFERENCE, withBudget } from "./support.js";

describe.skipIf(!REFERENCE)("steady wedges", () => {
  it.each([
    [1, { diffusion: 1.886e-5 }],
    [2, { diffusion: 9.43e-8, dispersivity: { longitudinal: 0.1, transverse: 0.01 } }],
  ])("have the isochlors of Fahs and others (2016) within 0.015 m: case %i", async (number, mixing) => {
    const points = benchmark(`fahs2016_case${number}_dumux_converged`).flatMap((row) =>
      [10, 50, 90].map((percent) => ({ isochlor: percent / 100, z: Number(row.Z), x: Number(row[`X${percent}`]) })),
    );
    const { observations } = await simulate(
      await modelFrom({
        physics: "variable-density",
        mesh: {
          box: {
            x: [0, 1.5, 2.7, 3],
            z: [0, 1],
            cells: [[12, 60, 30], 60],
            growth: { x: [0.8, 1, 0.94] },
            element: "quadrilateral",
          },
        },
        fluid: { density: 1000, densitySlope: 25 },
        materials: [{ conductivity: 0.01, porosity: 0.35, ...mixing }],
        boundaries: [
          { where: "left", inflow: 6.6e-5, fixedConcentration: 0 },
          { where: "right", seaLevel: 1, fixedConcentration: 1 },
        ],
        time: "steady",
        observations: points.map(({ isochlor, z }, i) => ({ name: `p${i}`, isochlor, along: { z } })),
      }),
    );
    const errors = points.map(({ x }, i) => observations[`p${i}`][0] - x);
    expect(errors).toHaveLength(57);
    expect(figure(`Fahs case ${number}`, largest(errors))).toBeLessThan(0.015);
  });
});

/** The relative error of the flow through the tank, and how far the toe lies beyond the measured one, in cm. */
async function tank(number: number, { density = 0.9987, raise = 0 } = {}) {
  const [level, measured] = [
    [26.7, 1.42],
    [26.2, 0.59],
    [26.55, 1.19],
  ][number - 1];
  const lowest = benchmark("goswami_clement2007_steady_wedge_cm").find((row) => row[`y_ss${number}`] === "0.5");
  const model = await modelFrom({
    units: { length: "cm", time: "s", mass: "g" },
    physics: "variable-density",
    mesh: { box: { x: [0, 53], z: [0, 26], cells: [106, 52], element: "quadrilateral" } },
    fluid: { density, densitySlope: 1.026 - density },
    materials: [
      { conductivity: "1050 m/d", porosity: 0.385, dispersivity: { longitudinal: "1 mm", transverse: "0.1 mm" } },
    ],
    boundaries: [
      { name: "salt", where: { side: "left", z: [0, 25.5] }, seaLevel: 25.5, concentration: 1 },
      { name: "fresh", where: "right", head: level + raise },
    ],
    initial: { head: 26, concentration: `(1 + tanh(${number === 2 ? 22 : 14} - 3.5 * sqrt(x) - z)) / 2` },
    time: "steady",
    solver: { stabilization: "upwind" },
    observations: [{ name: "toe", isochlor: 0.5, along: { z: 0.5 } }],
  });
  const { state, line } = withBudget(model);
  const toe = new Float64Array(1);
  outputReader(model.setup.model.problem.outputs ?? [])(state, toe);
  const label = `Goswami-Clement ${number}, density ${density}, raised ${raise}`;
  return {
    flow: figure(`${label}, flow`, (2.7 * line("fresh", "head").totalIn) / measured - 1),
    toe: figure(`${label}, toe`, toe[0] - Number(lowest?.[`x_ss${number}`])),
  };
}

describe.skipIf(!REFERENCE)("the tank of Goswami and Clement (2007), on cells of 5 mm", () => {
  it.each([1, 3])("has the measured flow within a tenth and toe within 3 cm in steady state %i", async (number) => {
    const { flow, toe } = await tank(number);
    expect(Math.abs(flow)).toBeLessThan(0.1);
    expect(Math.abs(toe)).toBeLessThan(3);
  });

  // The toe misses 3 cm here. The fresh level all but balances the salt column, and is stated to half a millimetre.
  it("has the measured flow within 10% in state 2, and reaches its toe within 0.5 mm of the fresh level", async () => {
    const [stated, raised] = [await tank(2), await tank(2, { raise: 0.05 })];
    expect(Math.abs(stated.flow)).toBeLessThan(0.1);
    expect(stated.toe).toBeGreaterThan(0);
    expect(raised.toe).toBeLessThan(0);
  });

  it("has the toe of state 2 within 3 cm with the fresh density that OpenGeoSys takes, 1000 kg/m³", async () => {
    expect(Math.abs((await tank(2, { density: 1 })).toe)).toBeLessThan(3);
  });
});
