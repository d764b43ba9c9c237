import { expect, it } from "vitest";
import { dataset } from "../../support/flows.js";
import { distance, figure, largest } from "../../support/measures.js";
import { relative } from "../flow/support.js";
import { solved, strip } from "./support.js";

/** A lake on the left of a strip that passes 0.1 per unit of head, with the lake's quantities as observations. */
const lakeBeside = (lake, head, time, fields = ["level"]) => ({
  physics: "variable-density",
  fluid: { density: 1000, densitySlope: 0 },
  mesh: strip(10, 10),
  materials: [{ conductivity: 1, porosity: 0.3, diffusion: 1e-6 }],
  boundaries: [
    { name: "lake", where: "left", lake },
    { where: "right", head },
  ],
  solver: { stabilization: "upwind" },
  time,
  observations: fields.map((field) => ({ name: field, lake: "lake", field })),
});

it("the columns of a U-tube level out exponentially", async () => {
  const { times, observations } = await solved(dataset("u-tube"));
  const gaps = times.map((_, step) => observations["upper level"][step] - observations["lower level"][step]);
  const exact = times.map((time) => 1.35 * Math.exp(-0.01 * time));
  expect(figure("U-tube, m", distance(gaps, exact))).toBeLessThan(1e-3);
});

it("a sealed lake that evaporates keeps its salt, and lays down what exceeds saturation", async () => {
  const lake = { level: 3, bottom: 1, area: 10, conductance: 1e-12, evaporation: 0.1, concentration: 100 };
  const fields = ["volume", "concentration", "precipitate"];
  const { at } = await solved(lakeBeside({ ...lake, saturation: 300 }, 1, { end: 16, step: 0.5 }, fields));
  const state = (time) => fields.map((field) => at(field, time));
  expect(distance(state(10), [10, 200, 0])).toBeLessThan(0.01);
  expect(distance(state(16), [4, 300, 2000 - 4 * 300])).toBeLessThan(0.02);
});

it("a lagoon's steady salt is the sea's, times its inflow over its seepage", async () => {
  const inlet = { seaLevel: 3, conductance: 2, concentration: 35 };
  const lake = { level: 3, area: 10, rain: 0.01, evaporation: 0.05, conductance: 0.1, inlet };
  const { last } = await solved(lakeBeside(lake, 2, "steady", ["level", "concentration"]));
  // The bed and the strip pass 0.05 together, and 2·(3 − L) = 0.4 + 0.05·(L − 2).
  const level = 5.7 / 2.05;
  expect(relative(last.level, level)).toBeLessThan(1e-8);
  expect(relative(last.concentration, (35 * 2 * (3 - level)) / (0.05 * (level - 2)))).toBeLessThan(1e-4);
});

it("a stream fills a lake along its stage–volume curve, until the outlet takes it", async () => {
  const stageVolume = { file: "stages.csv" };
  const lake = { level: 1, stageVolume, conductance: 1e-12, inflow: 2, outlet: { elevation: 4, conductance: 8 } };
  const table = { "stages.csv": "level,volume\n1,0\n2,4\n3,16\n5,64\n" };
  const { at } = await solved(lakeBeside(lake, 1, { end: 100, step: 1 }), table);
  expect(distance([at("level", 2), at("level", 8), at("level", 100)], [2, 3, 4.25])).toBeLessThan(1e-4);
});

it("a lake dries out, stays empty, and fills again", async () => {
  const lake = { level: 1.5, bottom: 1, area: 10, conductance: 1e-12, evaporation: 0.1, rain: "t > 10 ? 0.3 : 0" };
  const { at, observations } = await solved(lakeBeside(lake, 1, { end: 15, step: 0.25 }, ["volume"]));
  expect(largest([at("volume", 7), at("volume", 10)])).toBeLessThan(1e-3);
  expect(Math.min(...observations.volume)).toBeGreaterThanOrEqual(0);
  expect(relative(at("volume", 15), 10)).toBeLessThan(2e-3);
});
