import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("the example of an equation of one's own predicts an unseen viscosity", () => {
  const printed = execFileSync(process.execPath, ["examples/own-equation.mjs"], { encoding: "utf8" });
  const error = Number(/unseen viscosity 0.03: (\S+)/.exec(printed)?.[1]);
  // The solution is of order 1, and its reaction is sampled to 1e-4.
  expect(error).toBeGreaterThan(0);
  expect(error).toBeLessThan(1e-4);
});
