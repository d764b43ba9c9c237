// The building blocks of the model file's schema. Each message says what was expected: see validation.ts.
import * as z from "zod";

/** The message for an unknown key lists the known ones. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: ({ code }) => (code === "unrecognized_keys" ? keys.join(" ") : `settings such as { ${keys[0]}: … }`),
  });
}

/** An item is undefined only once validation has taken a faulty one out. */
export function list<Item extends z.ZodType>(item: Item): z.ZodArray<z.ZodOptional<Item>> {
  return z.array(item.optional(), "a list, with a dash before each entry");
}

export const scalar = z.union([z.number(), z.string()], "a number, a quantity or a formula");
export const text = z.union([z.string().trim().min(1, "a text"), z.number().transform(String)], "a text");
// Programs that write JSON often put quotes around numbers.
export const count = z.preprocess(
  (written) => (typeof written === "string" && /^\d+$/.test(written) ? Number(written) : written),
  z.int("a whole number").min(1, "at least 1"),
);
export const flag = z.boolean("true or false");
export const interval = z.tuple([scalar, scalar], "two values, [from, to]");
const COORDINATES = "two or three coordinates, such as [10, 20]";
export const point = z.array(scalar, COORDINATES).min(2, COORDINATES).max(3, COORDINATES);
export const points = z.array(point, "a list of points, such as [[0, 0], [10, 20]]");
