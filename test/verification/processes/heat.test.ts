import { expect, it } from "vitest";
import { everyFeature } from "../../support/features.js";
import { distance, figure, largest } from "../../support/measures.js";
import { relative } from "../flow/support.js";
import { erfc, netInflows, solved, strip } from "./support.js";

const ROCK = {
  conductivity: 1,
  porosity: 0.3,
  solidDensity: 2650,
  solidSpecificHeat: 840,
  solidThermalConductivity: "3.5 W/m/K",
};
const CAPACITY = 0.3 * 4.182e6 + 0.7 * 2650 * 840;
const base = {
  units: { length: "m", time: "d", mass: "kg" },
  physics: "variable-density",
  transported: "heat",
  fluid: { density: 1000, referenceTemperature: 10, densitySlope: 0 },
  materials: [ROCK],
  time: "steady",
};

it.each([
  ["arithmetic", 0.3 * 0.6 + 0.7 * 3.5],
  ["geometric", 0.6 ** 0.3 * 3.5 ** 0.7],
  ["harmonic", 1 / (0.3 / 0.6 + 0.7 / 3.5)],
])("heat is conducted into a half space with the %s mean", async (thermalMean, conductivity) => {
  const { coordinates, fields } = await solved({
    ...base,
    mesh: strip(10, 100),
    materials: [{ ...ROCK, thermalMean }],
    boundaries: [{ where: "left", fixedTemperature: 11 }],
    time: { end: 20, step: 0.2, scheme: "bdf2" },
  });
  const reach = 2 * Math.sqrt((conductivity * 86400 * 20) / CAPACITY);
  expect(
    figure(
      "conduction",
      distance(
        fields.temperature,
        coordinates.x.map((x) => 10 + erfc(x / reach)),
      ),
    ),
  ).toBeLessThan(1e-3);
});

it.each(["arithmetic", "geometric"])(
  "a half-full soil conducts by the %s mean of water, air and solid",
  async (thermalMean) => {
    const { fields } = await solved({
      ...base,
      mesh: strip(1, 4),
      materials: [
        {
          ...ROCK,
          thermalMean,
          airThermalConductivity: "0.025 W/m/K",
          retention: {
            curve: "table",
            points: [
              [0, 1],
              [1, 0.5],
            ],
          },
          relativeConductivity: { curve: "constant" },
        },
      ],
      boundaries: [
        { where: "left", heatInflow: "2 W" },
        { where: "right", head: -5, generalTemperature: { temperature: 10, conductance: "4 W/K" } },
      ],
    });
    const bulk = thermalMean === "geometric" ? (0.6 * 0.025) ** 0.15 * 3.5 ** 0.7 : 0.15 * 0.625 + 0.7 * 3.5;
    expect(fields.temperature[0]).toBeCloseTo(10.5 + 2 / bulk, 7);
  },
);

it("heat that is made in water and solid warms both, and is booked in joules", async () => {
  const { fields, model } = await solved({
    ...base,
    mesh: strip(1, 1),
    materials: [{ ...ROCK, production: "10 W/m3", solidProduction: "2 mW/kg" }],
    time: { end: 5, step: 1 },
  });
  const joules = (0.3 * 10 + 0.7 * 2650 * 0.002) * 5 * 86400;
  expect(fields.temperature[0]).toBeCloseTo(10 + joules / CAPACITY, 8);
  expect(relative(netInflows(model).heat.production, joules)).toBeLessThan(1e-9);
});

it("water at 60 °C is as light and as thin as tables say", async () => {
  const { model, fields } = await solved({
    ...base,
    fluid: { density: 998.2, referenceTemperature: 20, densityLaw: "water", viscosityLaw: "water" },
    mesh: strip(10, 5),
    boundaries: [
      { name: "in", where: "left", seaLevel: 2, fixedTemperature: 60 },
      { where: "right", seaLevel: 1, temperature: 60 },
    ],
  });
  // 983.2 kg/m³, and 0.467 mPa·s against 1.002.
  expect(relative(fields.head[0] / 2, 983.2 / 998.2)).toBeLessThan(1e-4);
  expect(relative(netInflows(model).water.in, (0.1 * (983.2 / 998.2) * 1.002) / 0.467)).toBeLessThan(0.015);
});

it.each([
  [0.9, false],
  [1.1, true],
])("a layer that is heated from below at %d times Ra = 4π² overturns: %s", async (share, grows) => {
  // Ra = K·β·ΔT·H·ρc/λ
  const conductivity = (share * 4 * Math.PI ** 2 * 2.63 * 86400) / (3.75e-4 * 20 * 10 * 4.182e6);
  const { observations } = await solved({
    ...base,
    fluid: { ...base.fluid, densitySlope: -0.375 },
    mesh: { box: { x: [0, 10], z: [0, 10], cells: [12, 12], element: "quadrilateral" } },
    materials: [{ ...ROCK, conductivity }],
    boundaries: [
      { where: "bottom", fixedTemperature: 30 },
      { where: "top", fixedTemperature: 10 },
    ],
    initial: { temperature: "30 - 2 * z + 0.01 * cos(pi * x / 10) * sin(pi * z / 10)" },
    time: { end: 400, step: 20, scheme: "bdf2" },
    observations: [{ name: "side", at: [0, 5], field: "temperature" }],
  });
  expect(observations.side[19] - 20 > 0.01).toBe(grows);
});

it("heat moves as a retarded solute does, through every kind of boundary and well", async () => {
  const salty = {
    ...everyFeature(false, true),
    mesh: { box: { x: [0, 2], z: [0, 1], cells: [8, 5], element: "quadrilateral" } },
  };
  salty.boundaries = salty.boundaries.filter(({ name }) => name !== "evapotranspiration");
  const { diffusion, ...rock } = salty.materials[0];
  const warmer = ({ concentration, ...entry }) =>
    concentration === undefined ? entry : { ...entry, temperature: 15 + concentration };
  const solute = await solved({
    ...salty,
    materials: [{ ...rock, diffusion, bulkDensity: 2, sorption: { isotherm: "linear", distribution: 0.1 } }],
  });
  const heat = await solved({
    ...salty,
    transported: "heat",
    fluid: { ...salty.fluid, referenceTemperature: 15, specificHeat: 5, thermalConductivity: 1.25 * diffusion },
    materials: [{ ...rock, bulkDensity: 2, solidSpecificHeat: 0.5, solidThermalConductivity: 1.25 * diffusion }],
    boundaries: salty.boundaries.map(warmer),
    wells: salty.wells.map(warmer),
    initial: { head: 1.2, temperature: "15 + 0.4 * x" },
  });
  expect(distance(heat.fields.head, solute.fields.head)).toBeLessThan(1e-7);
  expect(
    distance(
      heat.fields.temperature,
      solute.fields.concentration.map((c) => 15 + c),
    ),
  ).toBeLessThan(1e-7);
});

it("evaporation leaves no heat behind, and water enters at the initial temperature by default", async () => {
  const { fields } = await solved({
    ...base,
    mesh: strip(10, 5),
    boundaries: [
      { where: "left", head: 1 },
      { evapotranspiration: { rate: 0.005, surface: 1, depth: 1 }, temperature: 0 },
    ],
    initial: { temperature: 12 },
    time: { end: 100, step: 20 },
  });
  expect(largest(fields.temperature.map((value) => value - 12))).toBeLessThan(1e-8);
});
