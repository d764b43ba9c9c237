import * as z from "zod";
import { dataShape, tableShape } from "./data-schema.js";
import { count, list, scalar, section, text } from "./schema-parts.js";

const measurements = section({
  observation: text.optional(),
  ...tableShape,
  nameColumn: tableShape.column,
  series: dataShape.series,
  time: scalar.optional(),
  value: scalar.optional(),
  weight: scalar.optional(),
  deviation: scalar.optional(),
});

const prior = section({ mean: scalar.optional(), deviation: scalar.optional(), factor: scalar.optional() });

export const calibrationSchema = section({
  vary: list(text).min(1, "at least one parameter").optional(),
  data: list(measurements).min(1, "at least one table of measurements"),
  method: z.enum(["levenberg-marquardt", "mcmc"]).optional(),
  priors: z
    .record(z.string(), prior.optional(), "names with priors, such as { K: { mean: 10, factor: 2 } }")
    .optional(),
  regularization: scalar.optional(),
  samples: count.optional(),
});

export type MeasurementsEntry = z.infer<typeof measurements>;
export type PriorEntry = z.infer<typeof prior>;
