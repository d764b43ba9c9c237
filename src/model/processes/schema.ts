// The keys of the processes in docs/processes.md, as parts of the model file's sections.
import * as z from "zod";
import { THERMAL_MEANS } from "../../../fullorder/processes/media.js";
import { dataShape, value } from "../data-schema.js";
import { flag, scalar, section, text } from "../schema-parts.js";

const maybe = value.optional();
const none = z.enum(["none"]);
const law = z.enum(["water"]).optional();
const table = {
  points: z
    .array(z.tuple([scalar, scalar], "two values, such as [0.5, 0.9]"), "a list such as [[0, 1], [2, 0.3]]")
    .min(2, "at least two points")
    .optional(),
  file: text.optional(),
};

const retention = section({
  curve: z.enum(["van-genuchten", "brooks-corey", "linear", "table"]),
  residual: maybe,
  alpha: maybe,
  n: maybe,
  airEntry: maybe,
  lambda: maybe,
  residualSuction: maybe,
  ...table,
});
const relativeConductivity = section({
  curve: z.enum(["van-genuchten", "brooks-corey", "linear", "table", "constant"]).optional(),
  minimum: maybe,
  n: maybe,
  lambda: maybe,
  saturation: maybe,
  ...table,
});
const sorption = section({
  isotherm: z.enum(["linear", "freundlich", "langmuir"]),
  distribution: maybe,
  coefficient: maybe,
  exponent: maybe,
  capacity: maybe,
  affinity: maybe,
});
const byAxis = z
  .union(
    [scalar, section({ x: maybe, y: maybe, z: maybe, ...dataShape })],
    "a length, or one per axis such as { x: 10, z: 2 }",
  )
  .optional();

export const fluidShape = {
  densityLaw: law,
  viscosityLaw: law,
  referenceTemperature: scalar.optional(),
  specificHeat: scalar.optional(),
  thermalConductivity: scalar.optional(),
};

export const materialShape = {
  dispersivity: section({
    longitudinal: byAxis,
    transverse: byAxis,
    vertical: maybe,
    angle: maybe,
    dip: maybe,
    roll: maybe,
  }).optional(),
  retention: z.union([none, retention], "none, or { curve: …, … }").optional(),
  relativeConductivity: relativeConductivity.optional(),
  solidDensity: maybe,
  bulkDensity: maybe,
  solidSpecificHeat: maybe,
  solidThermalConductivity: maybe,
  airThermalConductivity: maybe,
  thermalMean: z.enum(THERMAL_MEANS).optional(),
  sorption: z.union([none, sorption], "none, or { isotherm: …, … }").optional(),
  decay: maybe,
  sorbedDecay: maybe,
  solidProduction: maybe,
  immobile: z
    .union(
      [none, section({ porosity: maybe, exchangeRate: maybe, distribution: maybe })],
      "none, or { porosity, exchangeRate }",
    )
    .optional(),
};

export const boundaryShape = {
  seepage: z.union([flag, section({ level: value })], "true, or { level: … }").optional(),
  temperature: maybe,
  fixedTemperature: maybe,
  soluteInflow: maybe,
  soluteFlux: maybe,
  generalConcentration: section({ concentration: value, conductance: value }).optional(),
  heatInflow: maybe,
  heatFlux: maybe,
  generalTemperature: section({ temperature: value, conductance: value }).optional(),
};

export type RetentionEntry = z.infer<typeof retention>;
export type RelativeConductivityEntry = z.infer<typeof relativeConductivity>;
