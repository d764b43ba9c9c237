import * as z from "zod";
import { AXES } from "../../../fullorder/mesh/mesh.js";
import { SHAPE_NAMES } from "../../../fullorder/mesh/shapes.js";
import { value } from "../data-schema.js";
import { count, flag, list, scalar, section, text } from "../schema-parts.js";

const pair = z.tuple([scalar, scalar], "two coordinates, such as [10, 20]");
const corners = z.array(pair, "a list of points, such as [[0, 0], [10, 20]]");
const axisList = z.array(z.enum(AXES), "a list of axes, such as [x, z]");
const attribute = z.union([z.string(), z.number(), z.boolean()], "a text or a number");

const outlineShape = {
  file: text.optional(),
  /** Keeps the features whose attributes have these values. */
  select: z
    .record(
      z.string(),
      z.union([attribute, z.array(attribute)], "a value, or a list of values"),
      "attributes with values, such as { NAME: river }",
    )
    .optional(),
  unit: text.optional(),
  points: corners.optional(),
};

const OUTLINE = "a list of points, or { file: … } with a GeoJSON file or a shapefile";

/** Polygons or polylines. */
export const outlineSchema = z.union([corners, section(outlineShape)], OUTLINE);
const namedOutline = z.union([corners, section({ name: text.optional(), ...outlineShape })], OUTLINE);

const BREAKPOINTS = "two or more coordinates, such as [0, 100]";
const breakpoints = z.array(scalar, BREAKPOINTS).min(2, BREAKPOINTS);
const growths = z.union([scalar, z.array(scalar)], "a factor, or a list with one per stretch").optional();

const box = section({
  x: breakpoints,
  y: breakpoints.optional(),
  z: breakpoints.optional(),
  cells: z.array(
    z.union([count, z.array(count)], "a whole number, or a list with one per stretch"),
    "a whole number per axis, such as [40, 20]",
  ),
  growth: section({ x: growths, y: growths, z: growths }).optional(),
  element: z.enum(SHAPE_NAMES).optional(),
  periodic: axisList.optional(),
});

const refinement = section({
  around: z.union([text, z.array(text)], "a well's name, or a list of names").optional(),
  at: pair.optional(),
  line: z.union([text, ...outlineSchema.options], `a line's name, ${OUTLINE}`).optional(),
  polygon: outlineSchema.optional(),
  size: scalar,
  growth: scalar.optional(),
});

const polygon = section({
  outline: outlineSchema,
  holes: list(namedOutline).optional(),
  lines: list(namedOutline).optional(),
  size: scalar,
  refine: list(refinement).optional(),
  tolerance: scalar.optional(),
  axes: axisList.optional(),
});

const layer = section({
  name: text.optional(),
  bottom: value.optional(),
  thickness: value.optional(),
  cells: count.optional(),
});

export const meshSchema = section({
  box: box.optional(),
  polygon: polygon.optional(),
  file: text.optional(),
  nodes: text.optional(),
  elements: text.optional(),
  unit: text.optional(),
  axes: axisList.optional(),
  axisymmetric: flag.optional(),
  top: value.optional(),
  layers: list(layer).min(1, "at least one layer").optional(),
  minimumThickness: scalar.optional(),
});

export type MeshEntry = z.infer<typeof meshSchema>;
export type BoxEntry = z.infer<typeof box>;
export type PolygonEntry = z.infer<typeof polygon>;
export type RefinementEntry = z.infer<typeof refinement>;
export type OutlineEntry = z.infer<typeof outlineSchema>;
export type OutlineSettings = Exclude<OutlineEntry, unknown[]>;
