import { describe, expect, it } from "vitest";
import { TIME_SCHEMES } from "../../../numerics/solve/schemes.js";
import { startFullRun } from "../../../src/execution/scenario-run.js";
import { figure, largest } from "../../support/measures.js";
import { drawdown } from "./exact.js";
import { flowModel, inflows, relative, solved } from "./support.js";

// A tank: one head throughout, with 1 m² of storage, so that dh/dt is the inflow.
const TANK = {
  mesh: { box: { x: [0, 1], y: [0, 1], cells: [1, 1] } },
  materials: [{ conductivity: 1, thickness: 1, specificStorage: 1 }],
  initial: { head: 0 },
  observations: [{ name: "level", at: [0.5, 0.5] }],
};
const fed = (head) => [{ generalHead: { head, resistance: 1 } }];
const SWITCH = [
  [0, 1],
  [1.03, 0],
];
const switched = (t) => (t <= 1.03 ? 1 - Math.exp(-t) : (1 - Math.exp(-1.03)) * Math.exp(1.03 - t));
const levelError = ({ times, observations }, exact) => largest(times.map((t, i) => observations.level[i] - exact(t)));

describe.each(TIME_SCHEMES)("%s", (scheme) => {
  it.each([1e-4, 1e-6])("adds about a tolerance of %d in a step, and no more", async (tolerance) => {
    const time = { end: 4, step: 2, scheme, tolerance };
    const { setup } = await flowModel({ ...TANK, boundaries: fed({ series: SWITCH }), time });
    const errors: number[] = [];
    let [then, level] = [0, 0];
    const substep = ([head]: Float64Array, now: number) => {
      const aim = Number(now <= 1.03);
      errors.push(head - aim - (level - aim) * Math.exp(then - now));
      [then, level] = [now, head];
    };
    startFullRun(setup, [{ substep }]).advance(setup.schedule.times.length);
    const share = figure(`${scheme} at ${tolerance}`, largest(errors) / tolerance);
    expect(then).toBe(4);
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThan(0.1);
  });

  it("takes all of a stepped supply, by date", async () => {
    const { model, last } = await solved(
      {
        ...TANK,
        boundaries: [{ name: "rain", recharge: { file: "rain.csv" } }],
        time: { start: "2020-02-27", end: 10, step: 0.7, scheme },
      },
      { "rain.csv": "date,rain (mm/d)\n2020-02-27,10\n2020-03-01,40\n2020-03-03 12:00,0\n" },
    );
    expect(relative(last.level, 0.01 * 3 + 0.04 * 2.5)).toBeLessThan(1e-9);
    expect(relative(inflows(model).rain, 0.13)).toBeLessThan(1e-9);
  });
});

it("follows a linear series, by date", async () => {
  const series = [
    ["2021-12-31", 0],
    ["2022-01-02", 4],
  ];
  const result = await solved({
    ...TANK,
    boundaries: fed({ series, interpolation: "linear" }),
    time: { start: "2021-12-31", end: 4, step: 0.02, scheme: "crank-nicolson" },
  });
  const ramp = (t) => (t > 0 ? 2 * (t - 1 + Math.exp(-t)) : 0);
  expect(figure("linear series", levelError(result, (t) => ramp(t) - ramp(t - 2)) / 4)).toBeLessThan(1e-3);
});

it.each(["crank-nicolson", "bdf2"])("keeps %s of second order across a jump", async (scheme) => {
  const [coarse, fine] = await Promise.all(
    [0.02, 0.01].map(async (step) =>
      levelError(
        await solved({ ...TANK, boundaries: fed({ series: SWITCH }), time: { end: 3, step, scheme } }),
        switched,
      ),
    ),
  );
  expect(figure(`order across a jump, ${scheme}`, Math.log2(coarse / fine))).toBeGreaterThan(1.8);
});

it("follows Theis's recovery with growing Crank–Nicolson steps", async () => {
  const series = [
    [0, 500],
    [0.25, 0],
  ];
  const { times, observations } = await solved({
    mesh: {
      axisymmetric: true,
      box: { x: [0.1, 2000], z: [0, 10], cells: [80, 1], growth: { x: 1.13 }, element: "quadrilateral" },
    },
    materials: [{ conductivity: 20, specificStorage: 1e-4 }],
    wells: [{ name: "pump", at: 0.1, radius: 0.1, pumping: { series } }],
    observations: [{ name: "well", well: "pump" }],
    initial: { head: 0 },
    time: { end: 0.5, step: 1e-4, growth: 1.1, scheme: "crank-nicolson" },
  });
  const theis = (t) => drawdown({ Q: 500, T: 200, S: 1e-3 }, 0.1, t);
  const errors = times.map((t, i) => (t > 0.252 ? relative(observations.well[i], theis(t - 0.25) - theis(t)) : 0));
  expect(figure("recovery", largest(errors))).toBeLessThan(0.01);
});
