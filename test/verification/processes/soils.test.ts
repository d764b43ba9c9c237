import { describe, expect, it } from "vitest";
import { dataset } from "../../support/flows.js";
import { distance, figure, largest } from "../../support/measures.js";
import { relative } from "../flow/support.js";
import { netInflows, solved } from "./support.js";

const column = (height: number, cells: number) => ({
  box: { x: [0, 1], z: [0, height], cells: [1, cells], element: "quadrilateral" },
});
const mualem = (Se: number, m: number) => Math.sqrt(Se) * (1 - (1 - Se ** (1 / m)) ** m) ** 2;
const clamp = (value: number) => Math.min(1, Math.max(0, value));

/** Each soil with its effective saturation by suction, and its relative conductivity by that. Sr is 0.2. */
const SOILS = {
  "van Genuchten": {
    material: { retention: { curve: "van-genuchten", alpha: 2, n: 2.5, residual: 0.2 } },
    effective: (s: number) => (1 + (2 * s) ** 2.5) ** -0.6,
    conductivity: (Se: number) => mualem(Se, 0.6),
  },
  "Brooks–Corey": {
    material: { retention: { curve: "brooks-corey", airEntry: 0.3, lambda: 2, residual: 0.2 } },
    effective: (s: number) => clamp((0.3 / s) ** 2),
    conductivity: (Se: number) => Se ** 4,
  },
  linear: {
    material: { retention: { curve: "linear", airEntry: 0.1, residualSuction: 2.6, residual: 0.2 } },
    effective: (s: number) => clamp((2.6 - s) / 2.5),
    conductivity: (Se: number) => Se,
  },
  tabulated: {
    material: {
      retention: {
        curve: "table",
        points: [
          [0, 1],
          [1, 0.4],
          [3, 0.2],
        ],
      },
      relativeConductivity: {
        curve: "table",
        points: [
          [0.2, Math.exp(-8)],
          [1, 1],
        ],
      },
    },
    effective: (s: number) => (s < 1 ? 1 - 0.75 * s : 0.25 - 0.125 * (s - 1)),
    conductivity: (Se: number) => Math.exp(8 * (Se - 1)),
  },
};

describe.each(Object.entries(SOILS))("a %s soil", (name, { material, effective, conductivity }) => {
  const base = { physics: "flow", mesh: column(2, 100), materials: [{ conductivity: 1, porosity: 0.4, ...material }] };
  const table = { name: "table", where: "bottom", head: 0 };

  it("has the steady profile under rain that Darcy's law gives when integrated upward", async () => {
    const { coordinates, fields } = await solved({ ...base, time: "steady", boundaries: [table, { recharge: 0.05 }] });
    const suctions = [0];
    for (let i = 0, s = 0; i < 20000; i++) {
      s += 1e-4 * (1 - 0.05 / conductivity(effective(s)));
      suctions.push(s);
    }
    const exact = coordinates.z.map((z) => suctions[Math.round(1e4 * z)]);
    const ours = coordinates.z.map((z, node) => z - fields.head[node]);
    expect(figure(`${name} suction, m`, distance(ours, exact))).toBeLessThan(2e-3);
    expect(
      distance(
        fields.saturation,
        ours.map((s) => 0.2 + 0.8 * effective(Math.max(0, s))),
      ),
    ).toBeLessThan(1e-9);
  });

  it("holds exactly the rain of one long step", async () => {
    const { coordinates, fields } = await solved({
      ...base,
      boundaries: [{ recharge: 0.05 }],
      initial: { head: 0 },
      time: { end: 2, step: 2 },
    });
    const gain = coordinates.z.reduce((sum, z, node) => {
      const volume = z === 0 || z === 2 ? 0.005 : 0.01;
      return sum + 0.4 * volume * (fields.saturation[node] - 0.2 - 0.8 * effective(z));
    }, 0);
    expect(relative(gain, 0.1)).toBeLessThan(1e-7);
  });
});

it("horizontal infiltration takes in 4.270·√t, with Philip's profile", async () => {
  const model = dataset("horizontal-infiltration");
  const errors: number[] = [];
  for (const end of [0.01, 0.06, 0.15]) {
    const run = await solved({ ...model, time: { ...model.time, end } });
    errors.push(relative(netInflows(run.model).water.inlet / 0.1, 4.27 * Math.sqrt(end)));
    if (end === 0.06)
      expect(figure("Philip's saturations", distance(Object.values(run.last), [0.874, 0.657, 0.447]))).toBeLessThan(
        2e-3,
      );
  }
  expect(figure("intake", largest(errors))).toBeLessThan(0.015);
});

it("ponded water enters very dry sand", async () => {
  const { model, fields } = await solved({
    physics: "flow",
    mesh: column(1, 50),
    materials: [
      { conductivity: 7, porosity: 0.43, retention: { curve: "van-genuchten", alpha: 14.5, n: 2.68, residual: 0.1 } },
    ],
    boundaries: [{ name: "pond", where: "top", head: 1.05 }],
    initial: { head: -10 },
    time: { end: 0.1, step: 0.005 },
  });
  // The closed column fills, but for the half cell under the pond, which is full from the start.
  expect(
    distance(
      fields.head,
      fields.head.map(() => 1.05),
    ),
  ).toBeLessThan(1e-6);
  expect(relative(netInflows(model).water.pond, 0.99 * 0.43 * 0.9)).toBeLessThan(1e-3);
});

describe("a seepage face", () => {
  it.each([0, 2])("passes Charnyi's discharge through a dam, with a tailwater of %d", async (level) => {
    const { model, coordinates, fields } = await solved({
      physics: "flow",
      mesh: { box: { x: [0, 10], z: [0, 10], cells: [20, 40], element: "quadrilateral" } },
      materials: [{ conductivity: 1, retention: { curve: "linear", residualSuction: 0.1 } }],
      boundaries: [
        { name: "lake", where: "left", head: 10 },
        { name: "face", where: "right", seepage: { level } },
      ],
      time: "steady",
    });
    expect(figure("dam discharge", relative(-netInflows(model).water.face, (100 - level ** 2) / 20))).toBeLessThan(
      0.01,
    );
    // It seeps well above the tailwater, and nowhere on it is the pressure above the air's.
    const face = [...coordinates.x.keys()].filter((node) => coordinates.x[node] === 10 && coordinates.z[node] >= level);
    const pressures = face.map((node) => fields.head[node] - coordinates.z[node]);
    expect(Math.max(...pressures)).toBeLessThan(1e-3);
    expect(pressures.filter((pressure) => pressure >= 0).length).toBeGreaterThan(5);
    expect(pressures.at(-1)).toBeLessThan(-0.1);
  });

  it("drains Duke's flume, and carries off the heat that enters its base", async () => {
    const flume = dataset("seepage-flume");
    const [rain, face] = flume.boundaries;
    flume.mesh.box = { ...flume.mesh.box, cells: [20, 14], growth: { x: 1.12 } };
    const { model } = await solved({
      ...flume,
      units: { length: "m", time: "s", mass: "kg" },
      physics: "variable-density",
      transported: "heat",
      fluid: { density: 1000, specificHeat: 4200, referenceTemperature: 4, densityLaw: "water", viscosityLaw: "water" },
      materials: [{ ...flume.materials[0], solidThermalConductivity: 2 }],
      boundaries: [{ ...rain, temperature: 5 }, face, { name: "base", where: "bottom", heatFlux: "11.954 W/m2" }],
      observations: [],
    });
    const { water, heat } = netInflows(model);
    expect(relative(-water.face, 7.307e-6)).toBeLessThan(1e-4);
    expect(heat.face / water.face / 4.2e6).toBeCloseTo(7.38, 2);
  });
});

it("a uniform concentration stays so while a soil wets and drains", async () => {
  const { fields } = await solved({
    physics: "variable-density",
    fluid: { density: 1000, densitySlope: 0.7 },
    mesh: { box: { x: [0, 2], z: [0, 2], cells: [6, 10] } },
    materials: [
      { conductivity: 1, porosity: 0.4, specificStorage: 0.01, dispersivity: { longitudinal: 0.1 } },
      { where: { z: [0.6, 2] }, ...SOILS["van Genuchten"].material },
    ],
    boundaries: [
      { where: "right", seepage: { level: "1 + 0.3 * sin(6 * t)" }, concentration: 5 },
      { where: { side: "left", z: [0, 1.2] }, head: "1 + 0.2 * sin(4 * t)", concentration: 5 },
      { where: { points: [[1, 2]] }, head: 1.5, concentration: 5 },
    ],
    initial: { head: 1, concentration: 5 },
    time: { end: 1, step: 0.05, scheme: "bdf2" },
  });
  expect(largest(fields.concentration.map((value) => value - 5))).toBeLessThan(1e-7);
});
