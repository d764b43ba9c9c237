import { describe, expect, test } from "vitest";
import { adapt, simulate } from "../../../src/index.js";
import { smallCoast, smallFlow } from "../../support/flows.js";
import { modelFrom } from "../../support/models.js";

const verified = async (model) => (await adapt(await modelFrom(model), { verify: true })).summary;
const PAPER = { warmup: 3, window: 3, snapshots: { every: 0.15 }, coarse: { factor: 1.5, step: 0.2 } };

describe.each(["kolmogorov", "abc"])("the %s flow", (flow) => {
  test("defeats plain POD, and the estimate says so", async () => {
    const { errors, estimate, updates, fullSteps } = await verified(
      smallFlow(flow, { adaptive: { ...PAPER, indicator: "none" } }),
    );
    expect([updates, fullSteps]).toEqual([0, 60]);
    expect(errors.concentration.meanRelative).toBeGreaterThan(0.1);
    expect(estimate.concentration).toBeGreaterThan(errors.concentration.nrmse / 3);
  });

  test.each([
    ["residual", 5e-4, false],
    ["two-grid", 2e-3, false],
    ["augmented-residual", 5e-4, false],
    ["augmented-residual", 5e-4, true],
    ["augmented-coarse", 5e-5, false],
  ])("is repaired under %s at %f (weighted: %s)", async (indicator, threshold, weighted) => {
    const summary = await verified(smallFlow(flow, { adaptive: { ...PAPER, indicator, threshold, weighted } }));
    expect(summary.errors.concentration.meanRelative).toBeLessThan(3e-3);
    expect(summary.updates).toBeGreaterThan(0);
    expect(summary.fullSteps).toBeLessThan(0.65 * summary.steps);
  });
});

test("the basis keeps to its cap", async () => {
  const adaptive = { ...PAPER, indicator: "residual", threshold: 5e-4, maxModes: 12 };
  const { summary } = await adapt(await modelFrom(smallFlow("kolmogorov", { adaptive })));
  expect(summary.modes).toEqual({ concentration: 12 });
});

test.each(["backward-euler", "bdf2", "crank-nicolson"])(
  "a tolerance is met under %s, mostly at reduced order",
  async (scheme) => {
    const model = smallFlow(
      "kolmogorov",
      { time: { end: 100, step: 0.025, scheme }, adaptive: { tolerance: 1e-2 } },
      10,
    );
    const { errors, estimate, fullSteps, steps } = await verified(model);
    expect(errors.concentration.nrmse).toBeLessThan(1e-2);
    expect(Math.abs(Math.log(estimate.concentration / errors.concentration.nrmse))).toBeLessThan(Math.log(3));
    expect(fullSteps).toBeLessThan(steps / 2);
  },
);

test("a variable-density model is repaired when its regime changes", async () => {
  const lengths = { warmup: "1.5 yr", window: "0.5 yr", snapshots: { every: "20 d" }, maxModes: 30 };
  const plain = await verified(smallCoast({ adaptive: { ...lengths, indicator: "none" } }));
  const repaired = await verified(
    smallCoast({ adaptive: { ...lengths, indicator: "augmented-residual", threshold: 3e-3 } }),
  );
  expect(plain.errors.concentration.nrmse).toBeGreaterThan(2e-2);
  expect(repaired.errors.concentration.nrmse).toBeLessThan(1e-2);
  expect(repaired.fullSteps).toBeLessThan(0.7 * repaired.steps);
});

const POLYGON = {
  physics: "flow",
  mesh: {
    polygon: {
      outline: [
        [0, 0],
        [1000, 0],
        [1200, 600],
        [500, 900],
        [0, 700],
      ],
      size: 30,
    },
  },
  materials: [{ conductivity: 20, specificYield: 0.1, top: 40, bottom: 0 }],
  boundaries: [{ name: "lake", where: "left", head: "20 + sin(t / 58)" }],
  wells: [{ name: "standby", at: [900, 300], radius: 0.2, pumping: "2000 < t < 2005 ? 3000 : 0" }],
  initial: { head: 20 },
  time: { end: 7300, step: 2 },
  observations: [{ name: "level", well: "standby" }],
};

test("two steps of pumping do not slip between the checks", async () => {
  const model = await modelFrom({ ...POLYGON, adaptive: { tolerance: 1e-3 } });
  const [full, { observations, summary }] = [await simulate(model), await adapt(model)];
  expect(Math.min(...full.observations.level)).toBeLessThan(15);
  expect(Math.min(...observations.level)).toBeCloseTo(Math.min(...full.observations.level), 1);
  expect(summary.fullSteps).toBeLessThan(summary.steps / 2);
});

test("a polygon mesh gets a coarse model, which notices a new well", async () => {
  const wells = [{ ...POLYGON.wells[0], pumping: "t > 2000 ? 1500 : 0" }];
  const adaptive = { indicator: "augmented-coarse", threshold: 1e-4, warmup: 500 };
  const { errors, updates } = await verified({ ...POLYGON, wells, time: { end: 3650, step: 10 }, adaptive });
  expect(updates).toBeGreaterThan(0);
  expect(errors.head.nrmse).toBeLessThan(2e-3);
});

test("where reduction cannot pay, the run is the full model's and says so", async () => {
  const model = await modelFrom(smallCoast({ time: { end: "1 yr", step: "10 d" }, adaptive: { tolerance: 1e-4 } }));
  const [full, { fields, summary }] = [await simulate(model), await adapt(model)];
  expect(summary).toMatchObject({ fullSteps: summary.steps, updates: 0, estimate: { head: 0, concentration: 0 } });
  expect(summary.warnings).toContainEqual(expect.stringMatching(/could not pay.*full order throughout/));
  expect(
    Math.max(...fields.concentration.map((value, i) => Math.abs(value - full.fields.concentration[i]))),
  ).toBeLessThan(1e-6);
});
