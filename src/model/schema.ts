import * as z from "zod";
import { SIDES } from "../../fullorder/mesh/regions.js";
import { FIELD_NAMES } from "../../fullorder/unknowns.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";

export const MODEL_FORMAT = 1;

/** Each message says what was expected; that of an unknown key lists the known ones. See validation.ts. */
function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: ({ code }) => (code === "unrecognized_keys" ? keys.join(" ") : `settings such as { ${keys[0]}: … }`),
  });
}

/** An item is undefined only once validation has taken a faulty one out. */
function list<Item extends z.ZodType>(item: Item): z.ZodArray<z.ZodOptional<Item>> {
  return z.array(item.optional(), "a list, with a dash before each entry");
}

const value = z.union([z.number(), z.string()], "a number, a quantity or a formula");
const text = z.union([z.string().trim().min(1, "a text"), z.number().transform(String)], "a text");
const count = z.int("a whole number").min(1, "at least 1");
const interval = z.tuple([value, value], "two values, [from, to]");
const point = z.tuple([value, value], "two coordinates, [x, z]");
const side = z.enum(SIDES);

const where = z.union(
  [
    side,
    section({
      side: side.optional(),
      x: z.union([value, interval], "a coordinate, or [from, to]").optional(),
      z: z.union([value, interval], "a coordinate, or [from, to]").optional(),
      points: z.array(point, "a list of points, [[x, z], …]").optional(),
      polygon: z.array(point, "a list of corners, [[x, z], …]").min(3, "at least three corners").optional(),
    }),
  ],
  "a side such as left, or settings such as { x: [0, 10] }",
);

const parameter = z.union(
  [value, section({ value, range: interval.optional(), scale: z.enum(["linear", "log"]).optional() })],
  "a value, or { value, range, scale }",
);

const normal = section({
  mean: value,
  deviation: value,
  minimum: value.optional(),
  seed: z.int("a whole number").optional(),
});

const material = section({
  name: text.optional(),
  where: where.optional(),
  conductivity: z
    .union(
      [value, section({ x: value.optional(), z: value.optional(), normal: normal.optional() })],
      "a value, or { x, z }",
    )
    .optional(),
  anisotropy: value.optional(),
  porosity: value.optional(),
  diffusion: value.optional(),
  specificStorage: value.optional(),
  production: value.optional(),
});

const boundary = section({
  name: text.optional(),
  where,
  head: value.optional(),
  seaLevel: value.optional(),
  inflow: value.optional(),
  flux: value.optional(),
  concentration: value.optional(),
  fixedConcentration: value.optional(),
});

const observation = section({
  name: text,
  at: point.optional(),
  field: z.enum(FIELD_NAMES).optional(),
  isochlor: value.optional(),
  along: z
    .union(
      [side.exclude(["outline"]), section({ x: value.optional(), z: value.optional() })],
      "a side such as bottom, or a line such as { z: 0.5 }",
    )
    .optional(),
});

const stepping = section({
  end: value,
  step: value,
  scheme: z.enum(TIME_SCHEMES).optional(),
  growth: value.optional(),
  maxStep: value.optional(),
});

export const modelSchema = section({
  format: z.literal(MODEL_FORMAT).optional(),
  name: text.optional(),
  description: text.optional(),
  units: section({ length: text, time: text, mass: text }).partial().optional(),
  physics: z.enum(["variable-density"]),
  mesh: section({
    box: section({
      x: interval,
      z: interval,
      cells: z.tuple([count, count], "two whole numbers, [along x, along z]"),
      element: z.enum(["triangle"]).optional(),
    }),
  }),
  parameters: z.record(z.string(), parameter.optional(), "names with values, such as { K: 10 }").optional(),
  fluid: section({ density: value, densitySlope: value }),
  materials: list(material).min(1, "at least one material"),
  boundaries: list(boundary).optional(),
  initial: section({ head: value.optional(), concentration: value.optional() }).optional(),
  time: z.union([z.enum(["steady"]), stepping], "steady, or { end, step }"),
  solver: section({
    coupling: z.enum(["newton", "picard"]).optional(),
    tolerance: value.optional(),
    maxIterations: count.optional(),
  }).optional(),
  observations: list(observation).optional(),
  reduction: section({
    snapshots: section({ until: value.optional(), every: value.optional() }).optional(),
    modes: z
      .union([count, section({ head: count, concentration: count })], "a whole number, or one per field")
      .optional(),
    energy: value.optional(),
    tolerance: value.optional(),
  }).optional(),
  output: section({ every: value.optional() }).optional(),
});

/** A section is missing here only if the file has been found faulty. */
export type ModelFile = Partial<z.infer<typeof modelSchema>>;
export type WhereEntry = z.infer<typeof where>;
export type MaterialEntry = z.infer<typeof material>;
export type BoundaryEntry = z.infer<typeof boundary>;
export type ObservationEntry = z.infer<typeof observation>;
