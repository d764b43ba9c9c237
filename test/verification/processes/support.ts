import { expect } from "vitest";
import { startFullRun } from "../../../src/execution/scenario-run.js";
import { simulate } from "../../../src/index.js";
import { BudgetRecorder } from "../../../src/studies/budget-recorder.js";
import { largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";

/** Every run must close its budgets. `at` gives an observation at the step that is nearest a time. */
export async function solved(entries, files?) {
  const model = await modelFrom(entries, files);
  const result = await simulate(model);
  expect(largest(Object.values(result.summary.budget ?? { none: 1 }))).toBeLessThan(1e-6);
  const at = (name: string, time: number) => {
    const gaps = Array.from(result.times, (each) => Math.abs(each - time));
    return result.observations[name][gaps.indexOf(Math.min(...gaps))];
  };
  return { ...result, model, at, last: result.summary.observations as Record<string, number> };
}

/** By budget and line, the net inflow over a run. */
export function netInflows({ setup }) {
  const recorder = new BudgetRecorder(setup);
  startFullRun(setup, [recorder]).advance(setup.schedule.times.length);
  const net = (lines) => Object.fromEntries(lines.map((line) => [line.name, line.totalIn - line.totalOut]));
  return Object.fromEntries(recorder.budgets().map(({ name, lines }) => [name, net(lines)]));
}

/** Where values that run from above a level to below it first cross it. */
export function crossing(places: ArrayLike<number>, values: ArrayLike<number>, level: number) {
  const next = Array.from(values).findIndex((value) => value < level);
  return (
    places[next] + ((places[next - 1] - places[next]) * (level - values[next])) / (values[next - 1] - values[next])
  );
}

/** By Simpson's rule on its defining integral, which is good to 1e-9. */
export function erfc(x: number): number {
  if (x < 0) return 2 - erfc(-x);
  const [parts, step] = [600, 0.01];
  let total = 0;
  for (let i = 0; i <= parts; i++) total += (i % parts === 0 ? 1 : i % 2 ? 4 : 2) * Math.exp(-((x + i * step) ** 2));
  return (total * step * 2) / (3 * Math.sqrt(Math.PI));
}

/** A strip along x, one cell high. */
export const strip = (length: number, cells: number) => ({
  box: { x: [0, length], z: [0, 1], cells: [cells, 1], element: "quadrilateral" },
});
