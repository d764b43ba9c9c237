// A file that describes snapshots from another simulator, in place of a model. See docs/neural.md.
import * as z from "zod";
import { tableShape } from "../model/data-schema.js";
import { MODEL_FORMAT } from "../model/schema.js";
import { count, section, text } from "../model/schema-parts.js";

const number = z.number("a number");
const { delimiter, decimal, headerLine } = tableShape;
const file = z.union(
  [text, section({ file: text, delimiter, decimal, headerLine })],
  "a path, or settings such as { file: runs.csv, decimal: comma }",
);
const parameter = z.union(
  [number, section({ value: number.optional(), scale: z.enum(["linear", "log"]).optional() })],
  "a number, or { value, scale }",
);
const byField = <Value extends z.ZodType>(
  value: Value,
  example: string,
): z.ZodRecord<z.ZodString, z.ZodOptional<Value>> =>
  z.record(z.string(), value.optional(), `a setting for each field, such as { head: ${example} }`);

export const snapshotsSchema = section({
  format: z.literal(MODEL_FORMAT).optional(),
  name: text.optional(),
  description: text.optional(),
  parameters: z.record(z.string(), parameter.nullish(), "names of columns, such as { K: 10 }").nullish(),
  reduction: section({
    method: z.enum(["neural"]).optional(),
    snapshots: section({
      table: file,
      times: z
        .union([z.array(number).min(1, "at least one time"), file], "a list of times, or a table's path")
        .optional(),
      fields: byField(file, "head.npy"),
      coordinates: file.optional(),
    }),
    modes: z.union([count, byField(count, "20")], "a whole number, or one per field").optional(),
    energy: number.gt(0, "a share above 0").max(1, "a share of at most 1").optional(),
    tolerance: number.gt(0, "a number above 0").optional(),
  }),
});

export type SnapshotsFile = z.infer<typeof snapshotsSchema>;
export type FileEntry = z.infer<typeof file>;
