import { expect, test } from "vitest";
import { relativeSize, tangents } from "../../rom/tangents.js";
import { runScenario } from "../../src/execution/scenario-run.js";
import { taskOf } from "../../src/studies/runs.js";
import { modelFrom } from "../support/models.js";

test("taken at every step, tangents are the differences between whole runs", async () => {
  const ranged = (value) => ({ value, range: [value / 2, 2 * value] });
  const own = { K: 800, porosity: 0.3, level: 1, start: 5 };
  const { setup } = await modelFrom({
    physics: "variable-density",
    mesh: { box: { x: [0, 2], z: [0, 1], cells: [10, 5] } },
    parameters: Object.fromEntries(Object.entries(own).map(([name, value]) => [name, ranged(value)])),
    fluid: { density: 1000, densitySlope: 0.7 },
    materials: [{ conductivity: "K", porosity: "porosity", diffusion: 2, dispersivity: { longitudinal: 0.1 } }],
    boundaries: [
      { where: "left", inflow: 5, concentration: 0 },
      { where: "right", seaLevel: "level", fixedConcentration: 35 },
    ],
    initial: { head: 1, concentration: "start" },
    time: { end: 0.04, step: 0.01 },
  });
  const steps = [0, 1, 2, 3];
  const scenarios = Object.entries(own).map(([name, value]) => ({ [name]: value * (1 + 1e-5) }));
  const selector = (values) => () => setup.scenario.select(values);
  const [initial, ...states] = (await runScenario(setup, {}, steps, {})).states;
  const run = { select: selector({}), initial, states: new Map(states.entries()) };
  const found = [...tangents(taskOf(setup), run, scenarios.map(selector), steps)];
  for (const [index, values] of scenarios.entries()) {
    const change = (await runScenario(setup, values, steps, {})).states[4].map((value, i) => value - states[3][i]);
    const error = change.map((value, i) => value - found[3].changes[index][i]);
    const [missed, size] = [error, change].map((each) => relativeSize(setup.model.problem, each));
    expect(missed / size).toBeLessThan(2e-3);
  }
});
