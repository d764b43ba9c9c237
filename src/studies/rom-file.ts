// The layout is described in docs/files.md.
import * as z from "zod";
import type { AnyReduction } from "../../rom/kinds.js";
import type { TrialSpace } from "../../rom/trial-space.js";
import { InputError } from "../errors.js";
import { definitionEntry, definitionOf, entryOf } from "../model/definition-entry.js";
import { buildSetup, type Setup } from "../model/setup.js";
import { packRom, parseManifest, readRom } from "./rom-parts/archive.js";
import {
  type ArrayReader,
  type Arrays,
  arrayReader,
  calibrationEntry,
  index,
  type Members,
  member,
  vector,
} from "./rom-parts/arrays.js";
import { galerkinEntry, readGalerkin, writeGalerkin } from "./rom-parts/galerkin.js";
import { neuralEntry, readNeural, writeNeural } from "./rom-parts/neural.js";
import { fieldsEntry, readSpace, writeSpace } from "./rom-parts/space.js";
import { readWindowed, windowedEntry, writeWindowed } from "./rom-parts/windows.js";
import type { Trained } from "./trained.js";

const manifestSchema = z.object({
  /** Its file at place i is stored as inputs/i. */
  model: definitionEntry,
  training: z.object({
    snapshots: index,
    fullRuns: index,
    until: z.number(),
    seconds: z.number(),
    calibration: calibrationEntry,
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
  fields: fieldsEntry,
  reduction: z.discriminatedUnion("kind", [galerkinEntry, windowedEntry, neuralEntry]),
});
type Manifest = z.infer<typeof manifestSchema>;

function writeKind(reduction: AnyReduction, arrays: Arrays): Manifest["reduction"] {
  switch (reduction.kind) {
    case "galerkin":
      return writeGalerkin(reduction, arrays);
    case "windowed":
      return writeWindowed(reduction, arrays);
    case "neural":
      return writeNeural(reduction, arrays);
  }
}

function readKind(entry: Manifest["reduction"], setup: Setup, space: TrialSpace, read: ArrayReader): AnyReduction {
  switch (entry.kind) {
    case "galerkin":
      return readGalerkin(entry, setup.model.problem, space, read);
    case "windowed":
      return readWindowed(entry, setup.model.problem, space, read);
    case "neural":
      return readNeural(entry, setup.varied.length, space, read);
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
  const { mesh } = setup.site;
  const { definition } = setup;
  const arrays: Arrays = {
    x: vector(mesh.x),
    y: vector(mesh.y),
    z: vector(mesh.z),
    cell_starts: vector(mesh.cells.starts),
    cell_nodes: vector(mesh.cells.indices),
  };
  const manifest: Manifest = {
    model: entryOf(definition),
    training: {
      ...training,
      calibration: [...calibration],
      validation: validation && { ...validation, errors: [...validation.errors] },
    },
    fields: writeSpace(setup.model.problem.fields, reduction.space, singularValues, arrays),
    reduction: writeKind(reduction, arrays),
  };
  return packRom(manifest, arrays, definition.files.values());
}

export function decodeRom(file: string, bytes: Uint8Array): Trained {
  return readRom(file, bytes, (json, files) => readModelRom(file, json, files));
}

/** For `readRom`. */
export function readModelRom(file: string, json: Record<string, unknown>, files: Members): Trained {
  if (json.snapshots) {
    const cause = "it was trained on snapshots from another simulator, and holds no model";
    throw new InputError([{ file, cause, remedy: 'Use the commands "halocline predict" and "halocline verify".' }]);
  }
  const { model, training, ...manifest } = parseManifest(manifestSchema, json);
  const definition = definitionOf(model, (place) => member(files, `inputs/${place}`));
  const setup = buildSetup({ ...definition, file: `${file}/${model.file}` });
  const sizes = setup.model.problem.fields.map(({ name, weights }) => ({ name, size: weights.length }));
  const read = arrayReader(files);
  const { space, singularValues } = readSpace(manifest.fields, sizes, read);
  if (training.calibration.length !== sizes.length) throw new Error("manifest.json does not fit its model");
  return { setup, reduction: readKind(manifest.reduction, setup, space, read), singularValues, ...training };
}
