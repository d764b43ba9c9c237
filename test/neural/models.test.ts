import { describe, expect, test } from "vitest";
import {
  InputError,
  loadSurrogate,
  predict,
  predictScenarios,
  run,
  saveSurrogate,
  train,
  verifySamples,
} from "../../src/index.js";
import { modelFrom } from "../support/models.js";
import { scratch } from "./support.js";

const file = scratch();
const strip = (changes) =>
  modelFrom({
    physics: "flow",
    mesh: { box: { x: [0, 10], y: [0, 1], cells: [10, 1] } },
    parameters: { K: { value: 2, range: [1, 4], scale: "log" }, H: { value: 1, range: [0, 2] }, W: 0.5 },
    materials: [{ conductivity: "K", thickness: 1, specificStorage: 0.1 }],
    boundaries: [
      { where: "left", head: "H" },
      { where: "right", inflow: "W" },
    ],
    initial: { head: 0 },
    time: "steady",
    observations: [{ name: "far", at: [10, 0.5], field: "head" }],
    reduction: { method: "neural" },
    ...changes,
  });
const transient = { parameters: { K: 2, H: 1, W: 0.5 }, time: { end: 10, step: 0.5 } };

describe("a steady model with ranges", async () => {
  const { surrogate, summary } = await train(await strip({}), { out: file("strip.rom") });

  test("follows Darcy's law between its runs, and meets its fixed head exactly", async () => {
    const { fields, observations } = await predict(surrogate, { parameters: { K: 3.1, H: 0.37 } });
    expect(summary.toleranceMet).toBe(true);
    expect(fields.head[0]).toBeCloseTo(0.37, 12);
    expect(Math.abs(observations.far[0] - 0.37 - 5 / 3.1)).toBeLessThan(0.02 * (5 / 3.1));
  });

  test("meets its tolerance on unseen scenarios, with estimates of the errors' size", async () => {
    const { samples, toleranceMet } = await verifySamples(surrogate, 8);
    const [error, estimate] = ["nrmse", "estimate"].map((key) => Math.max(...samples.map((each) => each[key].head)));
    expect(toleranceMet).toBe(true);
    expect(Math.abs(Math.log10(estimate / error))).toBeLessThan(1);
  });

  test("predicts the same from its file", async () => {
    const scenarios = [{ K: 1.3, H: 2 }, { K: 4 }];
    const loaded = await loadSurrogate(file("strip.rom"));
    expect(await predictScenarios(loaded, scenarios)).toEqual(await predictScenarios(surrogate, scenarios));
  });

  test("falls back on the full model far outside its ranges", async () => {
    const { summary, observations } = await predict(surrogate, { parameters: { K: 0.05 }, fallback: true });
    expect(summary.fallback).toBe(true);
    expect(observations.far[0]).toBeCloseTo(1 + 5 / 0.05, 6);
  });

  test("refuses a parameter that it was not trained on", async () => {
    const refusal = await predict(surrogate, { parameters: { W: 0.6 } }).catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal.message).toContain("it knows W = 0.5");
  });
});

test("a model without ranges is learnt over its whole run, the same way for the same seed", async () => {
  const model = await strip({ ...transient, reduction: { method: "neural", snapshots: { until: 2 } } });
  const { summary, surrogate } = await run(model);
  expect(summary.errors.head.nrmse).toBeLessThan(1e-2);
  expect(summary.warnings.join()).toContain("cannot forecast");
  await saveSurrogate((await train(model)).surrogate, file("again.rom"));
  expect((await predict(await loadSurrogate(file("again.rom")))).fields).toEqual((await predict(surrogate)).fields);
});

test("a steady model without ranges is reproduced", async () => {
  const { reduced } = await run(await strip({ parameters: transient.parameters }));
  expect(reduced.observations.far[0]).toBeCloseTo(1 + 5 / 2, 4);
});

test("a model at rest needs no modes", async () => {
  const { summary } = await run(await strip({ ...transient, parameters: { K: 2, H: 0, W: 0 } }));
  expect(summary).toMatchObject({ modes: { head: 0 }, toleranceMet: true });
});

test("a tolerance that is out of reach is missed, and the surrogate is kept", async () => {
  const { summary } = await train(
    await strip({ ...transient, reduction: { method: "neural", modes: 1, tolerance: 1e-3 } }),
  );
  expect(summary).toMatchObject({ modes: { head: 1 }, toleranceMet: false });
});
