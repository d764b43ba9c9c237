import * as z from "zod";
import { value } from "../data-schema.js";
import { scalar, section, text } from "../schema-parts.js";

const maybe = value.optional();
const stages = z.array(
  z.tuple([scalar, scalar], "a level and a volume, such as [2, 5000]"),
  "a list such as [[0, 0], [2, 5000]]",
);

export const lakeSchema = section({
  level: scalar,
  concentration: scalar.optional(),
  saturation: scalar.optional(),
  bottom: maybe,
  area: scalar.optional(),
  stageVolume: section({ points: stages.optional(), file: text.optional() }).optional(),
  conductance: maybe,
  resistance: maybe,
  rain: maybe,
  evaporation: maybe,
  inflow: maybe,
  inflowConcentration: maybe,
  inlet: section({ seaLevel: value, conductance: value, concentration: maybe, sill: maybe }).optional(),
  outlet: section({ elevation: value, conductance: value }).optional(),
});

export type LakeEntry = z.infer<typeof lakeSchema>;
