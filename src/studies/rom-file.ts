// The layout is described in docs/files.md.
import { basename } from "node:path";
import * as z from "zod";
import type { Matrix } from "../../numerics/dense/matrix.js";
import { listCount } from "../../numerics/index-lists.js";
import type { Problem } from "../../numerics/problem.js";
import type { CellSample } from "../../rom/local-terms.js";
import { fitsOperators, pairCount, projectTerms, type ReducedOperator } from "../../rom/projection.js";
import { coefficientStarts, type TrialSpace } from "../../rom/trial-space.js";
import { InputError } from "../errors.js";
import { decodeNpy, encodeNpy, type NpyArray } from "../formats/npy.js";
import { packZip, unpackZip } from "../formats/zip.js";
import { buildSetup, type Setup } from "../model/setup.js";
import { VERSION } from "../version.js";
import type { Trained } from "./trained.js";

const FORMAT = 1;
// Raise this when a term's equations change. Older files then have theirs projected anew as they load.
const EQUATIONS = 1;

const index = z.int().min(0);
const manifestSchema = z.object({
  format: z.literal(FORMAT),
  halocline: z.string(),
  equations: z.int(),
  model: z.object({
    file: z.string(),
    text: z.string(),
    overrides: z.record(z.string(), z.union([z.number(), z.string(), z.strictObject({ file: z.string() })])),
    seed: z.int(),
    /** The paths that the model gives. The file at place i is stored as inputs/i. */
    files: z.array(z.string()),
  }),
  training: z.object({
    snapshots: index,
    fullRuns: index,
    until: z.number(),
    seconds: z.number(),
    calibration: z.array(z.number()),
    // JSON writes the infinite error of a run that failed as null.
    validation: z
      .object({
        runs: index,
        errors: z.array(
          z
            .number()
            .nullable()
            .transform((error) => error ?? Infinity),
        ),
      })
      .optional(),
  }),
  /** The sampled terms, by name. */
  samples: z.array(z.string()),
  /** The unknowns whose initial values give the first coefficients. */
  start: z.array(index).optional(),
  fields: z.array(z.object({ name: z.string(), modes: index, lifting: index })),
  operators: z.array(
    z.object({
      terms: z.array(z.string()),
      tensors: z.array(z.object({ equation: index, left: index, right: index })),
    }),
  ),
});
type Manifest = z.infer<typeof manifestSchema>;
type ArrayReader = (name: string, ...shape: (number | undefined)[]) => Float64Array;

export function encodeRom({
  setup,
  reduction,
  singularValues,
  calibration,
  validation,
  ...training
}: Trained): Uint8Array {
  const { space, operators, samples, start } = reduction;
  const { mesh } = setup.site;
  const { definition } = setup;
  const starts = coefficientStarts(space);
  const vector = (values: Float64Array | Int32Array): NpyArray => ({ shape: [values.length], values });
  const rows = ({ rows: length, columns: count, values }: Matrix): NpyArray => ({ shape: [count, length], values });
  const arrays: Record<string, NpyArray> = {
    x: vector(mesh.x),
    y: vector(mesh.y),
    z: vector(mesh.z),
    cell_starts: vector(mesh.cells.starts),
    cell_nodes: vector(mesh.cells.indices),
    offset: vector(space.offset),
  };
  const fields = setup.model.problem.fields.map(({ name }, field) => {
    const { modes, lifting } = space.fields[field];
    arrays[`${name}_modes`] = rows(modes);
    arrays[`${name}_lifting`] = rows(lifting);
    arrays[`${name}_singular_values`] = vector(singularValues[field]);
    return { name, modes: modes.columns, lifting: lifting.columns };
  });
  for (const [i, { constant, linear, tensors }] of operators.entries()) {
    arrays[`operator${i}_constant`] = vector(constant);
    arrays[`operator${i}_linear`] = { shape: [constant.length, constant.length], values: linear };
    for (const [j, { equation, left, right, values }] of tensors.entries())
      arrays[`operator${i}_tensor${j}`] = {
        shape: [starts[equation + 1] - starts[equation], pairCount(starts, left, right)],
        values,
      };
  }
  for (const [i, { cells, weights }] of samples.entries()) {
    arrays[`sample${i}_cells`] = vector(Float64Array.from(cells));
    arrays[`sample${i}_weights`] = vector(weights);
  }
  for (const [i, effect] of start?.effects.entries() ?? []) arrays[`start${i}`] = vector(effect);
  const manifest: Manifest = {
    format: FORMAT,
    halocline: VERSION,
    equations: EQUATIONS,
    model: { ...definition, file: basename(definition.file), files: [...definition.files.keys()] },
    training: {
      ...training,
      calibration: [...calibration],
      validation: validation && { ...validation, errors: [...validation.errors] },
    },
    samples: samples.map(({ term }) => term),
    start: start && [...start.rows],
    fields,
    operators: operators.map(({ terms, tensors }) => ({
      terms: [...terms],
      tensors: tensors.map(({ equation, left, right }) => ({ equation, left, right })),
    })),
  };
  return packZip({
    "manifest.json": Buffer.from(JSON.stringify(manifest, undefined, 2)),
    ...Object.fromEntries(Array.from(definition.files.values(), (bytes, place) => [`inputs/${place}`, bytes])),
    ...Object.fromEntries(Object.entries(arrays).map(([name, array]) => [`${name}.npy`, encodeNpy(array)])),
  });
}

export function decodeRom(file: string, bytes: Buffer): Trained {
  const refusal = (cause: string, remedy: string): InputError => new InputError([{ file, cause, remedy }]);
  if (bytes.length > 1 && bytes.toString("latin1", 0, 2) !== "PK")
    throw refusal("this is not a .rom file", 'Make one from a model file with "halocline train MODEL --out FILE.rom".');
  try {
    const files = unpackZip(bytes);
    const json = JSON.parse(new TextDecoder().decode(member(files, "manifest.json")));
    if (json?.format > FORMAT)
      throw refusal(`its format, ${json.format}, is newer than this Halocline reads`, "Update Halocline.");
    const { data: manifest, error } = manifestSchema.safeParse(json);
    if (!manifest) throw new Error(`manifest.json has a fault at "${error.issues[0].path.join(".")}"`);
    const inputs = new Map(
      manifest.model.files.map((path, place) => [path, Buffer.from(member(files, `inputs/${place}`))]),
    );
    const setup = buildSetup({ ...manifest.model, file: `${file}/${manifest.model.file}`, files: inputs });
    return readContents(setup, manifest, (name, ...shape) => readArray(files, name, shape));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(
      `the file is damaged: ${(error as Error).message}`,
      "Copy it again from its source, or train it again.",
    );
  }
}

function member(files: ReadonlyMap<string, Uint8Array>, name: string): Uint8Array {
  const bytes = files.get(name);
  if (!bytes) throw new Error(`it holds no ${name}`);
  return bytes;
}

/** A size that is undefined may be any. */
function readArray(
  files: ReadonlyMap<string, Uint8Array>,
  name: string,
  shape: readonly (number | undefined)[],
): Float64Array {
  const array = decodeNpy(member(files, `${name}.npy`));
  if (
    array?.shape.length !== shape.length ||
    shape.some((size, axis) => size !== undefined && size !== array.shape[axis])
  )
    throw new Error(`${name}.npy is not the float64 array that the model needs`);
  if (!array.values.every(Number.isFinite)) throw new Error(`${name}.npy holds a value that is not a number`);
  return array.values;
}

function readContents(setup: Setup, manifest: Manifest, read: ArrayReader): Trained {
  const { problem } = setup.model;
  const space: TrialSpace = {
    offset: read("offset", problem.initial.length),
    fields: problem.fields.map(({ name, weights: { length: rows } }) => {
      const counts = manifest.fields.find((field) => field.name === name);
      if (!counts) throw new Error(`it holds no basis for ${name}`);
      const [modes, lifting] = (["modes", "lifting"] as const).map((part) => ({
        rows,
        columns: counts[part],
        values: read(`${name}_${part}`, counts[part], rows),
      }));
      return { modes, lifting };
    }),
  };
  const operators =
    manifest.equations === EQUATIONS && fitsOperators(manifest.operators, problem)
      ? readOperators(manifest, space, read)
      : projectTerms(problem, space);
  const singularValues = problem.fields.map(({ name }) => read(`${name}_singular_values`, undefined));
  const size = coefficientStarts(space)[space.fields.length];
  const start = manifest.start && {
    rows: Int32Array.from(manifest.start),
    effects: manifest.start.map((_, i) => read(`start${i}`, size)),
  };
  if (
    start?.rows.some((row) => row >= problem.initial.length) ||
    manifest.training.calibration.length !== problem.fields.length
  )
    throw new Error("manifest.json does not fit its model");
  const samples = manifest.equations === EQUATIONS ? readSamples(manifest, problem, read) : [];
  return { setup, reduction: { space, operators, samples, start }, singularValues, ...manifest.training };
}

function readSamples({ samples }: Manifest, { terms }: Problem, read: ArrayReader): CellSample[] {
  return samples.map((name, i) => {
    const cells = Int32Array.from(read(`sample${i}_cells`, undefined));
    const term = terms.find((each) => each.name === name);
    if (!term || cells.some((cell) => cell < 0 || cell >= listCount(term.equations)))
      throw new Error(`sample${i}_cells.npy does not fit its model`);
    return { term: name, cells, weights: read(`sample${i}_weights`, cells.length) };
  });
}

function readOperators({ operators }: Manifest, space: TrialSpace, read: ArrayReader): ReducedOperator[] {
  const starts = coefficientStarts(space);
  const size = starts[space.fields.length];
  return operators.map(({ terms, tensors }, i) => ({
    terms,
    constant: read(`operator${i}_constant`, size),
    linear: read(`operator${i}_linear`, size, size),
    tensors: tensors.map(({ equation, left, right }, j) => ({
      equation,
      left,
      right,
      values: read(`operator${i}_tensor${j}`, starts[equation + 1] - starts[equation], pairCount(starts, left, right)),
    })),
  }));
}
