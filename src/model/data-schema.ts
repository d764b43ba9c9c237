import * as z from "zod";
import { scalar, section, text } from "./schema-parts.js";

/** The keys of a value that comes from data: a time series, a spatial field or a random field. */
export const dataShape = {
  file: text.optional(),
};

const dataEntry = section(dataShape);
export type DataEntry = z.infer<typeof dataEntry>;

export const value = z.union([scalar, dataEntry], "a number, a quantity, a formula, or data such as { file: … }");
