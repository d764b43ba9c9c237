import { describe, expect, it } from "vitest";
import { constant } from "../../fullorder/forcing.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";
import { aquifer, busyCoast, distorted, henry, inTime, rectangle, simulate } from "../support/aquifers.js";
import { distance, figure, largest } from "../support/measures.js";
import { evenTimes } from "../support/runs.js";

const mesh = distorted(2, 1, 10, 6);
// The long step after the short one makes BDF2 fall back to first order.
const UNEVEN = [0.02, 0.05, 0.1, 0.2, 0.21, 0.35, 0.5, 0.6, 0.8, 1];

function expectClosed(label: string, { closures }: ReturnType<typeof simulate>) {
  expect(figure(`water closure, ${label}`, closures[0])).toBeLessThan(1e-6);
  expect(figure(`solute closure, ${label}`, closures[1])).toBeLessThan(1e-6);
}

describe.each(TIME_SCHEMES)("under %s", (scheme) => {
  it.each(["newton", "picard"] as const)("closes with storage, production and moving boundaries: %s", (coupling) => {
    expectClosed(`${scheme}, ${coupling}`, simulate(busyCoast(), UNEVEN, { scheme, coupling }));
  });

  it("closes when steps are halved", () => {
    const subject = henry(rectangle(2, 1, 20, 10), { duration: 0.3, seaIsFixed: false });
    const result = simulate(subject, evenTimes(0.3, 3), { scheme, maxIterations: 6 });
    expect(result.counts.halvings).toBeGreaterThan(0);
    expectClosed(`${scheme}, halved`, result);
  });

  it("books rate × time for a supply and for production, and stores the same", () => {
    const production = constant(0.7);
    const subject = aquifer(mesh, {
      specificStorage: 0.1,
      production: () => production,
      boundaries: [{ name: "pond", where: { name: "top", x: [0.33, 1.13] }, flux: 0.05, concentration: 3 }],
      duration: 1,
    });
    const { line } = simulate(subject, UNEVEN, { scheme });
    const [water, produced] = [0.05 * 0.8, 0.7 * 0.25 * 2];
    const net = ({ totalIn, totalOut }: ReturnType<typeof line>) => totalIn - totalOut;
    const ratios = [
      line("pond", "head").totalIn / water,
      line("pond", "concentration").totalIn / (3 * water),
      line("production", "concentration").totalIn / produced,
      -net(line("storage", "head")) / water,
      -net(line("storage", "concentration")) / (3 * water + produced),
    ];
    expect(figure(`budget lines against exact amounts, ${scheme}`, distance(ratios, [1, 1, 1, 1, 1]))).toBeLessThan(
      1e-8,
    );
  });
});

it("books the two halves of a tide apart", () => {
  // Without storage the flow is K·A·sin(2πt)/L, and each half of a period moves K·A/(π·L).
  const boundaries = [
    { name: "sea", where: { name: "left" }, head: inTime((_x, _z, time) => 0.3 * Math.sin(2 * Math.PI * time)) },
    { name: "lake", where: { name: "right" }, head: 0 },
  ] as const;
  const subject = aquifer(mesh, { conductivity: 5, boundaries: [...boundaries], duration: 1 });
  const { totalIn, totalOut } = simulate(subject, evenTimes(1, 200), { scheme: "crank-nicolson" }).line("sea", "head");
  for (const total of [totalIn, totalOut]) expect(total / ((5 * 0.3) / (2 * Math.PI))).toBeCloseTo(1, 3);
});

it("closes in a steady state, where the sea takes the inland flow", () => {
  expectClosed("steady coast", simulate(busyCoast({ duration: 0 })));
  const result = simulate(henry(rectangle(2, 1, 20, 10)));
  expectClosed("steady Henry", result);
  const { totalIn, totalOut } = result.line("sea", "head");
  expect(totalOut - totalIn).toBeCloseTo(5.702, 8);
});

it("does not close when the solver stops early", () => {
  const { closures } = simulate(busyCoast(), UNEVEN, { tolerance: 0.3, coupling: "picard" });
  expect(largest(closures)).toBeGreaterThan(1e-4);
});

it("keeps a uniform concentration uniform where a supply names a node of fixed head twice", () => {
  const base = aquifer(mesh, {
    boundaries: [{ name: "lake", where: { name: "left" }, head: 0, concentration: 2 }],
    concentration: 2,
    duration: 1,
  });
  const supply = { sites: Int32Array.of(0, 1, 0), weights: Float64Array.of(0.2, 0.5, 0.3), rate: constant(1) };
  const wells = {
    name: "wells",
    sites: Int32Array.of(0, 1),
    supply,
    concentration: constant(2),
    fixesConcentration: false,
  };
  const { concentration } = simulate({ ...base, boundaries: [...base.boundaries, wells] }, UNEVEN);
  expect(distance(concentration, base.initialConcentration)).toBeLessThan(1e-9);
});
