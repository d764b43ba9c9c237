import { expect } from "vitest";
import { startFullRun } from "../../../src/execution/scenario-run.js";
import { simulate } from "../../../src/index.js";
import { BudgetRecorder } from "../../../src/studies/budget-recorder.js";
import { largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";

export const DISCRETIZATIONS = ["finite-element", "finite-volume"];

/** A flow model in metres and days, steady unless it says otherwise. */
export const flowModel = (entries, files?) =>
  modelFrom({ units: { length: "m", time: "d" }, physics: "flow", time: "steady", ...entries }, files);

/** Every run must close its budget. */
export async function solved(entries, files?) {
  const model = await flowModel(entries, files);
  const result = await simulate(model);
  expect(result.summary.budget?.water).toBeLessThan(1e-6);
  return { ...result, model, last: result.summary.observations as Record<string, number> };
}

/** By budget line, the net inflow over a run. */
export function inflows({ setup }) {
  const recorder = new BudgetRecorder(setup);
  startFullRun(setup, [recorder]).advance(setup.schedule.times.length);
  return Object.fromEntries(recorder.budgets()[0].lines.map((line) => [line.name, line.totalIn - line.totalOut]));
}

/** The largest error at the nodes for which `exact` gives a head. */
export const headError = ({ coordinates: { x, y, z }, fields }, exact) =>
  largest(fields.head.map((head, node) => head - (exact(x[node], y?.[node], z?.[node]) ?? head)));

export const relative = (actual, expected) => Math.abs(actual / expected - 1);

export const rectangle = (left, right, front, back) => [
  [left, front],
  [right, front],
  [right, back],
  [left, back],
];

export const circle = (radius, corners = 64) =>
  Array.from({ length: corners }, (_, i) => [Math.cos, Math.sin].map((of) => radius * of((2 * Math.PI * i) / corners)));

export const piezometers = (places) => Object.entries(places).map(([name, at]) => ({ name, at }));
