import { erf } from "mathjs";
import { describe, expect, it } from "vitest";
import { constant } from "../../fullorder/forcing.js";
import { ConvergenceError } from "../../numerics/solve/settings.js";
import {
  type AquiferSketch,
  aquifer,
  atNodes,
  distorted,
  inSpace,
  inTime,
  rectangle,
  simulate,
} from "../support/aquifers.js";
import { distance, figure, largest } from "../support/measures.js";
import { evenTimes } from "../support/runs.js";

const erfc = (value: number) => 1 - erf(value);
const [LEFT, RIGHT] = [{ name: "left" }, { name: "right" }] as const;
const strip = rectangle(10, 0.1, 200, 2);

describe("elastic storage", () => {
  const [conductivity, specificStorage] = [0.02, 0.01];
  const diffusivity = conductivity / specificStorage;

  it("spreads a sudden rise of head as erfc(x / 2√(K·t/S)), and keeps the concentration uniform", () => {
    const boundaries = [{ name: "river", where: LEFT, head: 1401, concentration: 3 }];
    const sketch = { conductivity, specificStorage, boundaries, head: 1400, concentration: 3, duration: 1 };
    const { head, concentration } = simulate(aquifer(strip, sketch), evenTimes(1, 50), { scheme: "bdf2" });
    const expected = atNodes(strip, (x) => 1400 + erfc(x / (2 * Math.sqrt(diffusivity))));
    expect(figure("elastic storage, step", distance(head, expected))).toBeLessThan(1e-3);
    expect(distance(concentration, atNodes(strip, 3))).toBeLessThan(1e-8);
  });

  it("damps and delays a tide by √(ω·S/2K) per length", () => {
    const damping = Math.sqrt(Math.PI / diffusivity);
    const tide = (x: number, time: number) => Math.exp(-damping * x) * Math.sin(2 * Math.PI * time - damping * x);
    const boundaries = [{ name: "sea", where: LEFT, head: inTime((_x, _z, time) => tide(0, time)) }];
    const subject = aquifer(strip, {
      conductivity,
      specificStorage,
      boundaries,
      head: (x) => tide(x, 0),
      duration: 1.3,
    });
    const { head } = simulate(subject, evenTimes(1.3, 130), { scheme: "crank-nicolson" });
    const expected = atNodes(strip, (x) => tide(x, 1.3));
    expect(figure("elastic storage, tide", distance(head, expected))).toBeLessThan(1e-3);
  });
});

it("lets a wave of head fade with depth at the rate √(Kx/Kz)", () => {
  const mesh = distorted(1, 1, 64, 64);
  const exact = (x: number, z: number) => (Math.cos(Math.PI * x) * Math.cosh(2 * Math.PI * z)) / Math.cosh(2 * Math.PI);
  const boundaries = [
    { name: "water table", where: { name: "top" } as const, head: inSpace(exact), fixedConcentration: 0 },
  ];
  const { head } = simulate(aquifer(mesh, { conductivity: 8, conductivityZ: 2, boundaries }));
  expect(figure("anisotropy", distance(head, atNodes(mesh, exact)))).toBeLessThan(2e-3);
});

it.each([
  ["in series", (x: number) => (x < 0.5 ? 1e-3 : 10), 1 / (0.5 / 1e-3 + 1.5 / 10)],
  ["in parallel", (_x: number, z: number) => (z < 0.25 ? 1e-3 : 10), (0.25 * 1e-3 + 0.75 * 10) / 2],
])("passes Darcy's discharge through zones %s", (name, conductivity, discharge) => {
  const boundaries = [
    { name: "high", where: LEFT, head: 1 },
    { name: "low", where: RIGHT, head: 0 },
  ];
  const { line } = simulate(aquifer(rectangle(2, 1, 8, 4), { conductivity, boundaries }));
  const ratios = [line("high", "head").totalIn / discharge, line("low", "head").totalOut / discharge];
  expect(figure(`zones ${name}`, distance(ratios, [1, 1]))).toBeLessThan(1e-9);
});

it.each(["crank-nicolson", "bdf2"] as const)("carries a front as Ogata and Banks's solution does: %s", (scheme) => {
  const [velocity, diffusion, time] = [2, 1, 1];
  const boundaries = [
    { name: "inlet", where: LEFT, flux: 0.25 * velocity, fixedConcentration: 1 },
    { name: "outlet", where: RIGHT, head: 0 },
  ];
  const subject = aquifer(strip, { porosity: 0.25, diffusion, boundaries, duration: time });
  const { concentration } = simulate(subject, evenTimes(time, 100), { scheme });
  const spread = 2 * Math.sqrt(diffusion * time);
  const expected = atNodes(strip, (x) => {
    const [ahead, behind] = [x - velocity * time, x + velocity * time].map((length) => erfc(length / spread));
    return (ahead + Math.exp((velocity * x) / diffusion) * behind) / 2;
  });
  expect(figure(`Ogata-Banks, ${scheme}`, distance(concentration, expected))).toBeLessThan(1e-3);
});

it("balances production by diffusion in a parabola", () => {
  const [mesh, rate] = [rectangle(2, 1, 10, 4), constant(3)];
  const boundaries = [LEFT, RIGHT].map((where) => ({ name: where.name, where, fixedConcentration: 0 }));
  const { concentration } = simulate(aquifer(mesh, { diffusion: 0.5, production: () => rate, boundaries }));
  const expected = atNodes(mesh, (x) => (3 * x * (2 - x)) / (2 * 0.5));
  expect(figure("production", distance(concentration, expected))).toBeLessThan(1e-9);
});

describe("with no fixed head", () => {
  const mesh = distorted(2, 1, 10, 6);
  const through: AquiferSketch = {
    conductivity: 4,
    head: 7,
    boundaries: [
      { name: "in", where: LEFT, flux: 2, concentration: 1 },
      { name: "out", where: RIGHT, flux: -2 },
    ],
  };

  it.each([
    ["a run without storage", { duration: 100 }, evenTimes(100, 10)],
    ["a steady state", {}, []],
    ["a steady state, where storage plays no part", { specificStorage: 0.01 }, []],
  ])("the first node keeps its head in %s", (_name, changes, times) => {
    const { head, concentration, closures } = simulate(aquifer(mesh, { ...through, ...changes }), times);
    const expected = atNodes(mesh, (x) => 7 - (2 * x) / 4);
    expect(distance(head, expected)).toBeLessThan(1e-9);
    expect(distance(concentration, atNodes(mesh, 1))).toBeLessThan(1e-8);
    expect(largest(closures)).toBeLessThan(1e-6);
  });
});

it("finds no steady state where solute is produced and cannot leave", () => {
  const rate = constant(1);
  expect(() => simulate(aquifer(rectangle(2, 1, 10, 6), { production: () => rate }))).toThrow(ConvergenceError);
});
