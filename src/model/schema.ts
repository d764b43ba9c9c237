import * as z from "zod";
import { PHYSICS } from "../../fullorder/aquifer.js";
import { SHOWN_FIELDS } from "../../fullorder/field-names.js";
import { LAKE_QUANTITIES } from "../../fullorder/lakes/contents.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";
import { INDICATORS } from "../../rom/adaptive/plan.js";
import { calibrationSchema } from "./calibration-schema.js";
import { dataShape, tableShape, value } from "./data-schema.js";
import { ensembleSchema } from "./ensemble/schema.js";
import { lakeSchema } from "./lakes/schema.js";
import { meshSchema, outlineSchema } from "./mesh/schema.js";
import { optimizationSchema } from "./optimization-schema.js";
import { boundaryShape, fluidShape, materialShape } from "./processes/schema.js";
import { count, flag, interval, list, point, points, scalar, section, text } from "./schema-parts.js";

export const MODEL_FORMAT = 1;

const span = z.union([scalar, interval], "a coordinate, or [from, to]").optional();
const numbered = z
  .union([z.array(count).min(1, "at least one number"), section(tableShape)], "a list of numbers, or { file: … }")
  .optional();
const place = section({
  side: text.optional(),
  group: text.optional(),
  x: span,
  y: span,
  z: span,
  points: points.optional(),
  polygon: outlineSchema.optional(),
  line: outlineSchema.optional(),
  nodes: numbered,
  elements: numbered,
});
const where = z.union([text, place], "a side such as left, a mesh group, or settings such as { x: [0, 10] }");

const parameter = z.union(
  [
    scalar,
    section({ value, range: interval.optional(), scale: z.enum(["linear", "log"]).optional(), label: text.optional() }),
  ],
  "a value, or { value, range, scale }",
);

const maybe = value.optional();
export const TENSOR_SHAPE = {
  x: maybe,
  y: maybe,
  z: maybe,
  xy: maybe,
  xz: maybe,
  yz: maybe,
  angle: maybe,
  dip: maybe,
  roll: maybe,
};

const material = section({
  name: text.optional(),
  where: where.optional(),
  conductivity: z
    .union([scalar, section({ ...TENSOR_SHAPE, ...dataShape })], "a value, or components such as { x: 10, z: 1 }")
    .optional(),
  anisotropy: maybe,
  specificStorage: maybe,
  thickness: maybe,
  top: maybe,
  bottom: maybe,
  unconfined: flag.optional(),
  specificYield: maybe,
  porosity: maybe,
  diffusion: maybe,
  production: maybe,
  ...materialShape,
});

const bed = { conductance: maybe, resistance: maybe, width: scalar.optional() };
const curvePoint = section({ head: value, inflow: value, conductance: maybe });
const boundary = section({
  name: text.optional(),
  where: where.optional(),
  perNode: flag.optional(),
  head: maybe,
  pressure: maybe,
  seaLevel: maybe,
  inflow: maybe,
  flux: maybe,
  recharge: maybe,
  generalHead: section({ head: maybe, seaLevel: maybe, elevation: maybe, ...bed }).optional(),
  river: section({ stage: value, bottom: value, ...bed }).optional(),
  drain: section({ elevation: value, ...bed }).optional(),
  evapotranspiration: section({ rate: value, surface: value, depth: value }).optional(),
  flowCurve: section({ low: curvePoint, high: curvePoint, leaving: maybe, leavingOffset: maybe }).optional(),
  barrier: z
    .union(
      [z.enum(["sealed"]), section({ conductivity: scalar, thickness: scalar })],
      "sealed, or { conductivity, thickness }",
    )
    .optional(),
  concentration: maybe,
  fixedConcentration: maybe,
  ...boundaryShape,
  lake: lakeSchema.optional(),
  interface: maybe,
});

const well = section({
  name: text,
  at: z.union([scalar, z.array(scalar)], "[x, y], or x alone in a section"),
  radius: scalar,
  pumping: maybe,
  screen: interval.optional(),
  skin: scalar.optional(),
  concentration: maybe,
  temperature: maybe,
});

const coordinate = scalar.optional();
const line = z
  .union(
    [text, section({ side: text.optional(), x: coordinate, y: coordinate, z: coordinate })],
    "a side such as bottom, or a line such as { z: 0.5 }",
  )
  .optional();
const observation = section({
  name: text,
  at: point.optional(),
  well: text.optional(),
  lake: text.optional(),
  field: z.enum([...SHOWN_FIELDS, "saltShare", ...LAKE_QUANTITIES]).optional(),
  isochlor: scalar.optional(),
  isotherm: scalar.optional(),
  along: line,
  toe: line,
});

const stepping = section({
  end: scalar.optional(),
  step: scalar.optional(),
  times: z.union([z.array(scalar), section(tableShape)], "a list of times, or { file: … }").optional(),
  start: text.optional(),
  scheme: z.enum(TIME_SCHEMES).optional(),
  growth: scalar.optional(),
  maxStep: scalar.optional(),
  tolerance: scalar.optional(),
});

export const modelSchema = section({
  format: z.literal(MODEL_FORMAT).optional(),
  name: text.optional(),
  description: text.optional(),
  units: section({ length: text, time: text, mass: text }).partial().optional(),
  physics: z.enum(PHYSICS),
  transported: z.enum(["solute", "heat"]).optional(),
  discretization: z.enum(["finite-element", "finite-volume", "galerkin"]).optional(),
  mesh: meshSchema,
  parameters: z.record(z.string(), parameter.optional(), "names with values, such as { K: 10 }").optional(),
  fluid: section({
    density: scalar.optional(),
    densitySlope: scalar.optional(),
    seaDensity: scalar.optional(),
    transitionWidth: scalar.optional(),
    viscosity: scalar.optional(),
    viscositySlope: scalar.optional(),
    gravity: scalar.optional(),
    ...fluidShape,
  }).optional(),
  velocity: z.array(value, "a value per axis, such as [1, 0]").optional(),
  materials: list(material).min(1, "at least one material"),
  boundaries: list(boundary).optional(),
  wells: list(well).optional(),
  initial: section({
    head: maybe,
    pressure: maybe,
    concentration: maybe,
    temperature: maybe,
    immobile: maybe,
    interface: maybe,
  }).optional(),
  time: z.union([z.enum(["steady"]), stepping], "steady, or { end, step }"),
  solver: section({
    coupling: z.enum(["newton", "picard"]).optional(),
    stabilization: z.union([flag, z.enum(["none", "upwind"])], "upwind or none").optional(),
    tolerance: scalar.optional(),
    maxIterations: count.optional(),
  }).optional(),
  observations: list(observation).optional(),
  reduction: section({
    method: z.enum(["galerkin", "neural"]).optional(),
    snapshots: section({ until: scalar.optional(), every: scalar.optional() }).optional(),
    modes: z
      .union(
        [
          count,
          section({
            head: count,
            concentration: count,
            temperature: count,
            immobile: count,
            interface: count,
          }).partial(),
        ],
        "a whole number, or one per field",
      )
      .optional(),
    energy: scalar.optional(),
    tolerance: scalar.optional(),
  }).optional(),
  output: section({ every: scalar.optional() }).optional(),
  optimization: optimizationSchema.optional(),
  calibration: calibrationSchema.optional(),
  ensemble: ensembleSchema.optional(),
  adaptive: section({
    tolerance: scalar.optional(),
    indicator: z.enum(INDICATORS).optional(),
    threshold: scalar.optional(),
    warmup: scalar.optional(),
    window: scalar.optional(),
    snapshots: section({ every: scalar.optional() }).optional(),
    coarse: section({ factor: scalar.optional(), step: scalar.optional() }).optional(),
    weighted: flag.optional(),
    maxModes: count.optional(),
  }).optional(),
});

/** A required section is missing here only if the file has been found faulty. */
export type ModelFile = Partial<z.infer<typeof modelSchema>>;
export type WhereEntry = z.infer<typeof where>;
export type PlaceEntry = z.infer<typeof place>;
export type MaterialEntry = z.infer<typeof material>;
export type BoundaryEntry = z.infer<typeof boundary>;
export type WellEntry = z.infer<typeof well>;
export type ObservationEntry = z.infer<typeof observation>;
