import { expect, test } from "vitest";
import { adapt } from "../../../src/index.js";
import { dataset } from "../../support/flows.js";
import { modelFrom } from "../../support/models.js";

const cases = ["kolmogorov", "abc", "elder", "changing-coast"].flatMap((name) =>
  [1e-2, 1e-3].map((each) => [name, each]),
);

test.each(cases)("%s meets a tolerance of %f with no other setting", async (name, tolerance) => {
  const { summary } = await adapt(await modelFrom({ ...dataset(name), adaptive: { tolerance } }), { verify: true });
  for (const { nrmse } of Object.values(summary.errors)) expect(nrmse).toBeLessThan(tolerance);
  if (name !== "elder") expect(summary.fullSteps).toBeLessThan(summary.steps / 2);
});
