import * as z from "zod";
import { SHOWN_FIELDS } from "../../../fullorder/field-names.js";
import { tableShape } from "../data-schema.js";
import { count, flag, interval, list, scalar, section, text } from "../schema-parts.js";

const distribution = section({
  type: z.enum(["uniform", "loguniform", "normal", "lognormal", "triangular", "logtriangular"]).optional(),
  range: interval.optional(),
  mean: scalar.optional(),
  deviation: scalar.optional(),
  median: scalar.optional(),
  factor: scalar.optional(),
  mode: scalar.optional(),
});

const threshold = section({
  name: text.optional(),
  observation: text.optional(),
  field: z.enum(SHOWN_FIELDS).optional(),
  above: scalar.optional(),
  below: scalar.optional(),
});

const { rows, missing, delimiter, decimal, headerLine } = tableShape;
const table = section({ file: text, rows, missing, delimiter, decimal, headerLine });

export const ensembleSchema = section({
  members: count.optional(),
  sampling: z.enum(["latin-hypercube", "sobol"]).optional(),
  vary: list(text).optional(),
  distributions: z
    .record(z.string(), distribution.optional(), "names with distributions, such as { Q: { mean: 6, deviation: 1 } }")
    .optional(),
  table: z.union([text, table], "a file, or settings such as { file: posterior.csv }").optional(),
  quantiles: list(scalar).min(1, "at least one share").optional(),
  thresholds: list(threshold).optional(),
  maps: count.optional(),
  sensitivity: z.union([flag, count], "true, or a number of points").optional(),
  checks: count.optional(),
});

export type EnsembleEntry = z.infer<typeof ensembleSchema>;
export type DistributionEntry = z.infer<typeof distribution>;
export type ThresholdEntry = z.infer<typeof threshold>;
