// The verification problems of Voss (1984), chapter 6. SUTRA's figures are from its published output or from version 3.0.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { dataset } from "../../support/flows.js";
import { distance, figure, largest } from "../../support/measures.js";
import { drawdown } from "../flow/exact.js";
import { relative } from "../flow/support.js";
import { crossing, erfc, netInflows, solved } from "./support.js";

const worstShare = (ours: number[], theirs: number[]) => largest(ours.map((value, i) => relative(value, theirs[i])));

/** The largest difference from Gelhar and Collins's solution, whose front lies at √(2·A·t). */
function fromGelharCollins(radii: Float64Array, values: Float64Array, A: number, diffusion: number, time: number) {
  const R = Math.sqrt(2 * A * time);
  const spread = 2 * Math.sqrt((4 / 3) * 10 * R ** 3 + (diffusion / A) * R ** 4);
  return distance(
    values,
    radii.map((r) => erfc((r * r - R * R) / spread) / 2),
  );
}

describe("Theis", () => {
  const stations = [
    ["near", 15.2852, 6648.5],
    ["near", 15.2852, 50500],
    ["far", 301.0867, 170443],
  ] as const;
  const drawdowns = ({ at }) => stations.map(([name, , time]) => 1 - at(name, time));

  it("has SUTRA's drawdowns on SUTRA's mesh and steps", async () => {
    const ours = drawdowns(await solved(dataset("theis")));
    expect(figure("Theis, from SUTRA", worstShare(ours, [0.06074, 0.11046, 0.00892]))).toBeLessThan(0.02);
  });

  it("has Theis's on finer ones, with the edge far away", async () => {
    const model = dataset("theis");
    model.mesh.box = { ...model.mesh.box, x: [0, 5000], cells: [150, 1], growth: { x: 1.05 } };
    const errors: number[] = [];
    for (const [name, r, end] of stations) {
      const { last } = await solved({ ...model, time: { end, step: 1, growth: 1.08, scheme: "bdf2" } });
      errors.push(relative(1 - last[name], drawdown({ Q: 6.284e-4, T: 2e-3, S: 0.010193 }, r, end)));
    }
    expect(figure("Theis, refined", largest(errors))).toBeLessThan(0.01);
  });
});

it("solute from a well has SUTRA's fronts, and nearly Gelhar and Collins's profile", async () => {
  const { at, coordinates, fields } = await solved(dataset("radial-solute"));
  const fronts = [225, 450, 900, 1800].map((steps) => at("front", 4021 * steps));
  expect(figure("radial solute fronts", worstShare(fronts, [92.78, 131.63, 186.64, 264.38]))).toBeLessThan(0.005);
  const gap = fromGelharCollins(coordinates.x, fields.concentration, 4.97359e-3, 1e-10, 1800 * 4021);
  expect(figure("radial solute, from Gelhar and Collins", gap)).toBeLessThan(0.04);
});

it("heat from a well has SUTRA's temperatures and pressures", async () => {
  const { at, coordinates, fields } = await solved(dataset("radial-heat"));
  const history = [45, 90, 135, 180].map((steps) => at("near", 4021 * steps));
  const nodes = [64.615, 138.752, 215.21, 283.487].map((r) =>
    coordinates.x.findLastIndex((x) => Math.abs(x - r) < 0.01),
  );
  const temperatures = [...history, ...nodes.map((node) => fields.temperature[node])];
  const published = [0.25378, 0.659811, 0.846375, 0.92653, 0.962854, 0.225005, 4.485e-4, 1.098e-7];
  expect(figure("radial heat, °C", distance(temperatures, published))).toBeLessThan(0.005);
  const pressures = nodes.map((node) => 9800 * (fields.head[node] - 10));
  expect(
    figure("radial heat, pressure", worstShare(pressures, [2.3443e6, 1.69042e6, 1.31481e6, 1.079e6])),
  ).toBeLessThan(0.005);
  const diffusivity = (0.2 * 0.6 + 0.8 * 3.5) / (0.2 * 4.182e6 + 0.8 * 2650 * 840);
  const gap = fromGelharCollins(coordinates.x, fields.temperature, 7.94726e-3, diffusivity, 225 * 4021);
  expect(figure("radial heat, from Gelhar and Collins", gap)).toBeLessThan(0.05);
});

it.each([
  [0, [999.31, 187.45, 933.18, 755.5]],
  [1.1e-9, [984.5, 73.31, 517.55, 328.16]],
])("the Rocky Mountain plume with a decay of %d has SUTRA's concentrations", async (decay, theirs) => {
  const model = dataset("rocky-mountain");
  const heads = model.observations.map(({ name, at }) => ({ name: `${name} head`, at, field: "head" }));
  const { last } = await solved({ ...model, parameters: { decay }, observations: [...model.observations, ...heads] });
  const ours = Object.values(last);
  expect(figure("Rocky Mountain, ppm", distance(ours.slice(0, 4), theirs))).toBeLessThan(10);
  expect(figure("Rocky Mountain, ft", distance(ours.slice(4), [264.218, 55.912, 60.844, 69.453]))).toBeLessThan(0.01);
});

// Cells of 0.1 m do not resolve the narrow front, which refinement moves by 0.03 m. The two schemes may differ by as much.
it.each([
  [18.8571e-6, [1.2225, 1.4042, 1.6093], 0.02],
  [6.6e-6, [1.089, 1.19, 1.33], 0.03],
])("Henry's wedge with a diffusion of %d has SUTRA's isochlors", async (diffusion, theirs, limit) => {
  const { last } = await solved({ ...dataset("henry-inflow"), parameters: { diffusion } });
  expect(figure("Henry isochlors, m", distance(Object.values(last), theirs))).toBeLessThan(limit);
});

it("stored heat has SUTRA's leaning front, and is shared between water and solid", async () => {
  const { at, model } = await solved(dataset("heat-storage"));
  const fronts = [30, 90].flatMap((day) => [at("frontBottom", day), at("frontTop", day)]);
  expect(figure("heat storage fronts", worstShare(fronts, [77.9, 91.3, 126.6, 167.3]))).toBeLessThan(0.07);
  // SUTRA's temperatures while pumping are no reference: see docs/sutra.md.
  const { heat } = netInflows(model);
  expect(relative(heat["solid storage"] / heat.storage, (0.65 * 2650 * 840) / (0.35 * 4.182e6))).toBeLessThan(1e-9);
});

it("Warrick's infiltration has SUTRA's wetting front and salt pulse", async () => {
  const table = { "warrick-retention.csv": readFileSync("datasets/warrick-retention.csv") };
  const profile = async (end: number) => {
    const { coordinates, fields, last } = await solved({ ...dataset("warrick"), time: { end, step: "30 s" } }, table);
    const [z, saturation, salt] = [coordinates.z, fields.saturation, fields.concentration].map((values) =>
      values.toReversed(),
    );
    const peak = largest(salt);
    return { front: -crossing(z, saturation, 0.75), peak, depth: -z[salt.indexOf(peak)], last };
  };
  const [early, late] = [await profile(2), await profile(9)];
  expect(figure("Warrick fronts, m", distance([early.front, late.front], [0.286, 0.933]))).toBeLessThan(0.02);
  const salts = [early.last.shallow, early.last.deep, late.peak];
  expect(figure("Warrick salt, meq/L", distance(salts, [180.1, 47, 159.2]))).toBeLessThan(6);
  expect(late.depth).toBeCloseTo(0.36, 1);
});
