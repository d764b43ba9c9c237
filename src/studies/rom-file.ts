// The layout is described in docs/files.md.
import { basename } from "node:path";
import * as z from "zod";
import type { Problem } from "../../numerics/problem.js";
import type { AnyReduction } from "../../rom/kinds.js";
import type { TrialSpace } from "../../rom/trial-space.js";
import { InputError } from "../errors.js";
import { encodeNpy } from "../formats/npy.js";
import { packZip, unpackZip } from "../formats/zip.js";
import { buildSetup, type Setup } from "../model/setup.js";
import { VERSION } from "../version.js";
import { type ArrayReader, type Arrays, arrayReader, index, member, rowsOf, vector } from "./rom-parts/arrays.js";
import { galerkinEntry, readGalerkin, writeGalerkin } from "./rom-parts/galerkin.js";
import type { Trained } from "./trained.js";

const FORMAT = 1;

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  halocline: z.string(),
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
  fields: z.array(z.object({ name: z.string(), modes: index, lifting: index })),
  reduction: z.discriminatedUnion("kind", [galerkinEntry]),
});
type Manifest = z.infer<typeof manifestSchema>;

function writeKind(reduction: AnyReduction, arrays: Arrays): Manifest["reduction"] {
  switch (reduction.kind) {
    case "galerkin":
      return writeGalerkin(reduction, arrays);
  }
}

function readKind(entry: Manifest["reduction"], problem: Problem, space: TrialSpace, read: ArrayReader): AnyReduction {
  switch (entry.kind) {
    case "galerkin":
      return readGalerkin(entry, problem, space, read);
  }
}

export function encodeRom({
  setup,
  reduction,
  singularValues,
  calibration,
  validation,
  ...training
}: Trained): Uint8Array {
  const { space } = reduction;
  const { mesh } = setup.site;
  const { definition } = setup;
  const arrays: Arrays = {
    x: vector(mesh.x),
    y: vector(mesh.y),
    z: vector(mesh.z),
    cell_starts: vector(mesh.cells.starts),
    cell_nodes: vector(mesh.cells.indices),
    offset: vector(space.offset),
  };
  const fields = setup.model.problem.fields.map(({ name }, field) => {
    const { modes, lifting } = space.fields[field];
    arrays[`${name}_modes`] = rowsOf(modes);
    arrays[`${name}_lifting`] = rowsOf(lifting);
    arrays[`${name}_singular_values`] = vector(singularValues[field]);
    return { name, modes: modes.columns, lifting: lifting.columns };
  });
  const manifest: Manifest = {
    format: FORMAT,
    halocline: VERSION,
    model: { ...definition, file: basename(definition.file), files: [...definition.files.keys()] },
    training: {
      ...training,
      calibration: [...calibration],
      validation: validation && { ...validation, errors: [...validation.errors] },
    },
    fields,
    reduction: writeKind(reduction, arrays),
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
    return readContents(setup, manifest, arrayReader(files));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(
      `the file is damaged: ${(error as Error).message}`,
      "Copy it again from its source, or train it again.",
    );
  }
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
  const singularValues = problem.fields.map(({ name }) => read(`${name}_singular_values`, undefined));
  if (manifest.training.calibration.length !== problem.fields.length)
    throw new Error("manifest.json does not fit its model");
  return { setup, reduction: readKind(manifest.reduction, problem, space, read), singularValues, ...manifest.training };
}
