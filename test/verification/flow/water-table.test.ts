import { describe, expect, it } from "vitest";
import { hasReferenceData, referenceFile } from "../../model/data/context.js";
import { figure } from "../../support/measures.js";
import { circle, DISCRETIZATIONS, headError, inflows, rectangle, relative, solved } from "./support.js";

const STRIP = { box: { x: [0, 1000], y: [0, 100], cells: [50, 1] } };
const SAND = { conductivity: 10, bottom: 0, top: 30, specificYield: 0.2 };
const ends = (left, right) => Object.entries({ left, right }).map(([where, head]) => ({ name: where, where, head }));

describe.each(DISCRETIZATIONS)("a water table: %s", (discretization) => {
  const strip = (entries) => solved({ discretization, mesh: STRIP, materials: [SAND], ...entries });
  const mound = (x) => Math.sqrt(100 - 0.075 * x + 2e-4 * x * (1000 - x));

  it.each([
    ["level", 30],
    ["hilly", "40 + 20 * sin(x / 50)"],
  ])("is Dupuit's under recharge and %s ground", async (ground, top) => {
    const result = await strip({
      mesh: { polygon: { outline: rectangle(0, 1000, 0, 100), size: 20 } },
      materials: [{ ...SAND, top }],
      boundaries: [...ends(10, 5), { recharge: 2e-3 }],
    });
    expect(figure(`Dupuit strip, ${ground}, ${discretization}`, headError(result, mound) / 5)).toBeLessThan(0.01);
  });

  it("is found from a dry first guess", async () => {
    const result = await strip({ boundaries: [...ends(10, 5), { recharge: 2e-3 }], initial: { head: -5 } });
    expect(headError(result, mound) / 5).toBeLessThan(0.01);
  });

  it("is held by a drain alone, from a dry first guess", async () => {
    const boundaries = [{ where: "left", drain: { elevation: 8, conductance: 100 } }, { recharge: 2e-3 }];
    const result = await strip({ boundaries, initial: { head: -50 } });
    expect(headError(result, (x) => Math.sqrt(100 + 2e-4 * x * (2000 - x))) / 7).toBeLessThan(0.01);
  });

  it("is confined where it reaches the top", async () => {
    // The potential is K·h²/2 below the top, at 10 m, and K·(10·h − 50) above it.
    const { model } = await strip({ materials: [{ ...SAND, top: 10 }], boundaries: ends(15, 4) });
    expect(relative(inflows(model).left, 100 - 8)).toBeLessThan(0.01);
  });

  it("is Thiem's around a well", async () => {
    const { last } = await solved({
      discretization,
      mesh: { polygon: { outline: circle(500), size: 50 } },
      materials: [SAND],
      boundaries: [{ where: "outline", head: 20 }],
      wells: [{ name: "pump", at: [0, 0], radius: 0.1, pumping: 1000 }],
      observations: [{ name: "well", well: "pump" }],
    });
    const exact = 20 - Math.sqrt(400 - (100 / Math.PI) * Math.log(5000));
    expect(figure(`Dupuit-Thiem, ${discretization}`, relative(20 - last.well, exact))).toBeLessThan(0.01);
  });

  it("spreads over a dry base as Barenblatt's mound", async () => {
    // Sy·∂h/∂t = ∂/∂x(K·h·∂h/∂x) has h = 10/s − x²/(6·(K/Sy)·t₀·s³), with s³ = 1 + t/t₀. Here t₀ = 30.
    const result = await strip({
      mesh: { box: { x: [0, 800], y: [0, 10], cells: [160, 1] } },
      initial: { head: "max(0, 10 - x^2 / 9000)" },
      time: { end: 210, step: 2, scheme: "bdf2" },
    });
    const error = headError(result, (x) => (x < 550 ? 5 - (x * x) / 72000 : undefined)) / 5;
    expect(figure(`Barenblatt, ${discretization}`, error)).toBeLessThan(0.01);
  });

  const stepped = [SAND, { where: { x: [0, 500] }, bottom: 15 }];
  it("falls over a step in the base", async () => {
    const result = await strip({
      mesh: { box: { x: [0, 500, 1000], y: [0, 10], cells: [[40, 40], 1], growth: { x: [1 / 1.1, 1.1] } } },
      materials: stepped,
      boundaries: [{ where: "right", head: 5 }, { recharge: 1e-3 }],
    });
    // Above the step the water runs out at its edge; below it, all the recharge flows on to the fixed head.
    const above = (x) => 15 + Math.sqrt(1e-4 * (500 ** 2 - x * x));
    const below = (x) => Math.sqrt(25 + 1e-4 * (1000 ** 2 - x * x));
    const error = headError(result, (x) => (x < 450 ? above(x) : x > 550 ? below(x) : undefined)) / 5;
    expect(figure(`step in the base, ${discretization}`, error)).toBeLessThan(0.01);
  });

  it("drains a step of no more water than it holds", async () => {
    const { model } = await strip({
      materials: stepped,
      boundaries: [{ name: "right", where: "right", head: 5 }],
      initial: { head: 20 },
      time: { end: 1e6, step: 1, growth: 1.3 },
    });
    // With elements, the last half cell belongs to the fixed head.
    const lowerLength = discretization === "finite-element" ? 490 : 500;
    const error = relative(-inflows(model).right, 0.2 * 100 * (500 * 5 + lowerLength * 15));
    expect(figure(`drained step, ${discretization}`, error)).toBeLessThan(0.01);
  });
});

it.skipIf(!hasReferenceData)("passes the recharge of the Wood River valley to its drains", async () => {
  const land = "1450 + 0.006 * (y - 1344000)";
  const { model, summary } = await solved({
    mesh: { polygon: { outline: { file: referenceFile("wood-river/alluvium.extent.shp") }, size: 400 } },
    materials: [{ conductivity: 20, top: land, bottom: `${land} - 50`, unconfined: true }],
    boundaries: [
      { recharge: 5e-4 },
      { name: "springs", where: "top", drain: { elevation: `${land} - 2`, resistance: 100 } },
    ],
  });
  figure("Wood River nodes", summary.nodes);
  expect(figure("Wood River outflow", relative(-inflows(model).springs, 5e-4 * 260.134e6))).toBeLessThan(1e-3);
});
