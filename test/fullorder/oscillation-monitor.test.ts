import { expect, it } from "vitest";
import { constant } from "../../fullorder/forcing.js";
import { fullModel } from "../../fullorder/full-model.js";
import { OscillationMonitor } from "../../fullorder/oscillation-monitor.js";
import { type AquiferSketch, aquifer, atNodes, inTime, rectangle, simulate } from "../support/aquifers.js";

const mesh = rectangle(1, 0.1, 10, 1);
const monitorOf = (sketch: AquiferSketch) => new OscillationMonitor(fullModel(aquifer(mesh, sketch)));
const stateOf = (concentration: (x: number) => number) =>
  Float64Array.of(...atNodes(mesh, 100), ...atNodes(mesh, concentration));

/** A steady flux of 1 towards an outlet held at a concentration of 1. */
function column(diffusion: AquiferSketch["diffusion"]) {
  const sketch: AquiferSketch = {
    porosity: 0.25,
    diffusion,
    boundaries: [
      { name: "inlet", where: { name: "left" }, flux: 1, fixedConcentration: 0 },
      { name: "outlet", where: { name: "right" }, head: 0, fixedConcentration: 1 },
    ],
  };
  const { state, flux } = simulate(aquifer(mesh, sketch));
  const monitor = monitorOf(sketch);
  monitor.addStep(state, 0);
  monitor.addFluxes(flux);
  return monitor;
}

it("finds the largest cell Péclet number q·Δx/(θ·D) and its place", () => {
  const { peclet, pecletAt } = column((x) => (Math.abs(x - 0.65) < 0.05 ? 0.05 : 1));
  expect(peclet).toBeCloseTo(0.1 / (0.25 * 0.05), 8);
  expect(pecletAt[0]).toBeCloseTo(0.65, 1);
});

it("sees wiggles above a cell Péclet number of 2, and none well below", () => {
  expect(column(0.8).excursions()?.undershoot).toBeLessThan(1e-12);
  // Central differences undershoot by (Pe − 2)/(Pe + 2), which is 0.6 at 8.
  expect(column(0.05).excursions()?.undershoot).toBeGreaterThan(0.5);
});

it("keeps the worst excursions as shares of the range", () => {
  const monitor = monitorOf({ concentration: (x) => 10 + 20 * x });
  for (const profile of [(x: number) => 8 + x, (x: number) => 30 + x, () => 20]) monitor.addStep(stateOf(profile), 1);
  expect(monitor.excursions()).toEqual({ minimum: 10, maximum: 30, undershoot: 0.1, overshoot: 0.05 });
});

it("widens the range as a boundary's concentration rises", () => {
  const fixedConcentration = inTime((_x, _z, time) => time);
  const monitor = monitorOf({
    boundaries: [{ name: "sea", where: { name: "left" }, fixedConcentration }],
    duration: 9,
  });
  const state = stateOf((x) => 5 * x);
  monitor.addStep(state, 4);
  expect(monitor.excursions()).toEqual({ minimum: 0, maximum: 4, undershoot: 0, overshoot: 0.25 });
});

it("gives no bounds where solute is produced", () => {
  expect(monitorOf({ production: () => constant(1) }).excursions()).toBeUndefined();
});

it("ignores round-off flow in still water without diffusion", () => {
  const monitor = monitorOf({ diffusion: 0, duration: 1 });
  monitor.addFluxes(new Float64Array(60).fill(1e-16));
  expect(monitor.peclet).toBe(0);
});
