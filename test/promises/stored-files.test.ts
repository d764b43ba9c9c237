// What users have stored must open in every later version. The files in format-1/ are never made anew.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { adapt, loadModel, loadSurrogate, simulate, verify } from "../../src/index.js";
import { folderWith } from "../src/samples.js";
import { distance } from "../support/measures.js";

const stored = (name: string) => `test/promises/format-1/${name}`;

test.each([
  ["galerkin.rom", 1e-2],
  ["neural.rom", 3e-2],
])("%s still keeps to its tolerance on another scenario", async (name, tolerance) => {
  const { summary } = await verify(await loadSurrogate(stored(name)), { parameters: { K: 950 } });
  expect(Math.max(summary.errors.head.nrmse, summary.errors.concentration.nrmse)).toBeLessThan(tolerance);
  expect(summary.estimate.concentration).toBeLessThan(2 * tolerance);
});

test.each([
  ["simulate", simulate, 1e-7],
  ["adapt", adapt, 0.35],
])("a checkpoint of %s still leads to the full model's result", async (name, command, limit) => {
  const path = folderWith({ "checkpoint.zip": readFileSync(stored(`${name}-checkpoint.zip`)) });
  const model = await loadModel(stored("model.yaml"));
  const resumed = await command(model, { out: path(), resume: true });
  expect(resumed.summary.warnings.join()).not.toMatch(/from the beginning/);
  expect(distance(resumed.observations.wedge, (await simulate(model)).observations.wedge)).toBeLessThan(limit);
});
