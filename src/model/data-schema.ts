import * as z from "zod";
import { VARIOGRAM_MODELS } from "../../fullorder/geostatistics/variogram.js";
import { DATE_ORDERS, DECIMAL_MARKS, DELIMITERS } from "../formats/table/settings.js";
import { count, flag, interval, points, scalar, section, text } from "./schema-parts.js";

const column = z.union([z.string().trim().min(1, "a column's name"), count], "a column's name or number");
const cell = z.union([z.string(), z.number()], "a text or a number");
const seed = z.int("a whole number");

/** The keys that say how to read a table, wherever a model names one. */
export const tableShape = {
  file: text.optional(),
  column: column.optional(),
  unit: text.optional(),
  timeColumn: column.optional(),
  timeUnit: text.optional(),
  rows: z.record(z.string(), cell, "columns and the cells to keep, such as { well: P1 }").optional(),
  missing: z.union([cell, z.array(cell)], "what marks a missing value, such as empty, NA or -9999").optional(),
  delimiter: z.enum(DELIMITERS).optional(),
  decimal: z.enum(DECIMAL_MARKS).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  headerLine: z.int("a line's number, or 0 for no header").min(0, "0 or more").optional(),
};

const variogram = section({
  model: z.enum(VARIOGRAM_MODELS).optional(),
  nugget: scalar.optional(),
  partialSill: scalar.optional(),
  range: scalar.optional(),
  coefficient: scalar.optional(),
  exponent: scalar.optional(),
  angle: scalar.optional(),
  anisotropy: scalar.optional(),
  verticalAnisotropy: scalar.optional(),
  cutoff: scalar.optional(),
  bins: count.optional(),
});

/** The keys of a value that comes from data: a time series, a spatial field, a random one, or one of parameters. */
export const dataShape = {
  ...tableShape,
  series: z
    .array(z.tuple([scalar, scalar], "a time and a value, such as [0, 100]"), "a list such as [[0, 100], [30, 0]]")
    .min(1, "at least one time and value")
    .optional(),
  kind: z.enum(["series", "field", "node", "element"]).optional(),
  factor: scalar.optional(),
  interpolation: z.enum(["step", "linear", "nearest", "kriging"]).optional(),
  coordinates: z
    .array(column, "a list of columns")
    .min(1, "at least one column")
    .max(3, "at most three columns")
    .optional(),
  lengthUnit: text.optional(),
  log: flag.optional(),
  variogram: variogram.optional(),
  neighbours: z.union([count, z.literal("all")], "a whole number, or all").optional(),
  random: z
    .union([flag, section({ mean: scalar.optional(), seed: seed.optional() })], "true, or settings such as { seed: 7 }")
    .optional(),
  normal: section({ mean: scalar, deviation: scalar, minimum: scalar.optional(), seed: seed.optional() }).optional(),
  pilotPoints: section({
    name: text.optional(),
    spacing: z
      .union([scalar, z.array(scalar).min(2, "a length, or one per axis")], "a length, or one per axis")
      .optional(),
    points: points.min(1, "at least one point").optional(),
    value: scalar.optional(),
    range: interval.optional(),
  }).optional(),
  karhunenLoeve: section({
    terms: count,
    name: text.optional(),
    mean: scalar.optional(),
    range: interval.optional(),
  }).optional(),
};

const tableEntry = section(tableShape);
const dataEntry = section(dataShape);
export type TableEntry = z.infer<typeof tableEntry>;
export type DataEntry = z.infer<typeof dataEntry>;

export const value = z.union([scalar, dataEntry], "a number, a quantity, a formula, or data such as { file: … }");
