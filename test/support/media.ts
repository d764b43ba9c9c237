// Models with every process at once, in the box of features.ts. Their heads are lowered so that the upper part drains.
import { everyFeature } from "./features.js";

const SOILS = [
  { where: { x: [0, 0.5] }, retention: { curve: "van-genuchten", alpha: 2, n: "2 + 0.3 * z", residual: 0.1 } },
  { where: { x: [0.5, 1] }, retention: { curve: "brooks-corey", airEntry: 0.1, lambda: 1, residual: 0.2 } },
  { where: { x: [1, 1.5], z: [0.5, 1] }, retention: { curve: "linear", airEntry: 0.05, residualSuction: 2 } },
  {
    where: { x: [1.5, 2] },
    retention: {
      curve: "table",
      points: [
        [0, 1],
        [0.3, 0.8],
        [2, 0.3],
      ],
    },
    relativeConductivity: {
      curve: "table",
      points: [
        [0.3, 0.01],
        [0.7, 0.3],
        [1, 1],
      ],
    },
  },
];

function drained(isSolid: boolean, isStabilized: boolean, extras: object[]) {
  const base = everyFeature(isSolid, true);
  return {
    ...base,
    boundaries: [
      ...base.boundaries,
      { name: "face", where: "left", seepage: true },
      { name: "shore", where: "right", seepage: { level: "0.3 + 0.1 * t" }, concentration: 0.5 },
      ...extras,
    ].filter(({ name }) => !["sea", "head", "seaLevel", "river", "seaBed"].includes(name)),
    initial: { head: 0.4, concentration: "0.1 + 0.4 * x" },
    solver: { stabilization: isStabilized },
  };
}

export function reactiveSoils(isSolid: boolean, isStabilized: boolean) {
  const model = drained(isSolid, isStabilized, [
    { name: "load", where: "top", soluteFlux: "0.01 * (1 + t)" },
    { name: "bath", where: "bottom", generalConcentration: { concentration: 0.5, conductance: "0.1 + t" } },
  ]);
  const { vertical, ...dispersivity } = model.materials[0].dispersivity;
  const byAxis = (x: number, y: number, z: number) => (isSolid ? { x, y, z } : { x, z });
  const turns = isSolid ? { angle: 20, dip: 10, roll: 35 } : { angle: 20 };
  return {
    ...model,
    materials: [
      {
        ...model.materials[0],
        dispersivity,
        solidDensity: 2,
        decay: 0.2,
        production: 0.1,
        solidProduction: "0.02 * t",
      },
      ...SOILS,
      { where: { x: [0, 1] }, sorption: { isotherm: "freundlich", coefficient: 0.1, exponent: 0.7 }, sorbedDecay: 0.1 },
      { where: { x: [1, 1.5] }, sorption: { isotherm: "langmuir", capacity: 0.2, affinity: 2 } },
      { where: { x: [1.5, 2] }, sorption: { isotherm: "linear", distribution: 0.1 } },
      { where: { x: [0.5, 2] }, immobile: { porosity: 0.1, exchangeRate: 0.4, distribution: 0.05 } },
      {
        where: { z: [0, 0.5] },
        dispersivity: { longitudinal: byAxis(0.2, 0.1, 0.05), transverse: byAxis(0.04, 0.02, 0.01), ...turns },
      },
    ],
  };
}

export function warmSoils(isSolid: boolean, isStabilized: boolean) {
  const model = drained(isSolid, isStabilized, [
    { name: "load", where: "top", heatInflow: 0.1 },
    { name: "bath", where: "bottom", generalTemperature: { temperature: "30 + t", conductance: 0.1 } },
  ]);
  const { diffusion, ...rock } = model.materials[0];
  const warmer = ({ concentration, ...entry }) =>
    concentration === undefined ? entry : { ...entry, temperature: 20 + 40 * concentration };
  const solid = {
    solidDensity: 2,
    solidSpecificHeat: 0.5,
    solidThermalConductivity: 0.6,
    airThermalConductivity: 0.02,
  };
  return {
    ...model,
    transported: "heat",
    fluid: {
      density: 1,
      specificHeat: 2,
      thermalConductivity: 0.2,
      referenceTemperature: 20,
      densityLaw: "water",
      viscosityLaw: "water",
    },
    materials: [
      { ...rock, ...solid, production: 0.1, solidProduction: 0.02 },
      ...SOILS,
      { where: { x: [0.5, 1.5] }, thermalMean: "geometric" },
      { where: { x: [1.5, 2] }, thermalMean: "harmonic" },
    ],
    boundaries: model.boundaries.map(warmer),
    wells: model.wells.map(warmer),
    initial: { head: 0.4, temperature: "10 + 20 * x" },
  };
}
