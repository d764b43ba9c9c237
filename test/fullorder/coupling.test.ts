import { describe, expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { aquifer, busyCoast, henry, rectangle } from "../support/aquifers.js";
import { figure } from "../support/measures.js";
import { evenTimes, run, runDistance, steadyState } from "../support/runs.js";

const STRICT = { tolerance: 1e-13, reuseFactorization: false };
const coarse = rectangle(2, 1, 20, 10);
const elder = aquifer(rectangle(600, 150, 32, 16), {
  conductivity: 0.411,
  porosity: 0.1,
  diffusion: 0.616,
  buoyancy: 0.2,
  boundaries: [
    { name: "brine", where: { name: "top", x: [150, 450] }, fixedConcentration: 1 },
    { name: "floor", where: { name: "bottom" }, fixedConcentration: 0 },
    ...[0, 600].map((x) => ({ name: `corner ${x}`, where: { name: "top", x: [x, x] } as const, head: 150 })),
  ],
  head: 150,
  duration: 600,
});

// The default tolerance is 1e-10 of a field's scale in each step, so a run of 40 steps may be off by 4e-9.
describe.each([
  ["Henry", henry(coarse, { duration: 0.1 })],
  ["Elder", elder],
  ["tidal coast", busyCoast()],
])("%s", (name, subject) => {
  const system = assemble(fullModel(subject).problem);
  const times = evenTimes(subject.duration, 40);

  it.each(TIME_SCHEMES)("gives one answer with Newton, Picard and a strict solve without reuse: %s", (scheme) => {
    const [newton, picard, strict] = [{}, { coupling: "picard" as const }, STRICT].map((settings) =>
      run(system, times, { scheme, ...settings }),
    );
    const apart = (label: string, first: typeof newton, second: typeof newton) =>
      figure(`${label}, ${name}, ${scheme}`, runDistance(system, first.states, second.states));
    expect(newton.counts.factorizations).toBeLessThan(times.length);
    expect(apart("reuse against none", newton, strict)).toBeLessThan(4e-9);
    expect(apart("Picard against Newton", picard, newton)).toBeLessThan(4e-9);
  });
});

it.each([
  ["standard", {}],
  ["low-diffusion", { diffusion: 0.57024 }],
  ["modified", { inflow: 2.851 }],
  ["open-sea", { seaIsFixed: false }],
])("Picard and Newton find the same steady state of the %s Henry problem", (name, variant) => {
  const system = assemble(fullModel(henry(coarse, variant)).problem);
  const [picard, newton] = [steadyState(system, { coupling: "picard" }), steadyState(system, STRICT)];
  expect(figure(`Picard against Newton, steady ${name}`, runDistance(system, [picard], [newton]))).toBeLessThan(1e-9);
});
