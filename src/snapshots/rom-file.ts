// The .rom file of a surrogate that has no model. The layout is described in docs/files.md.
import * as z from "zod";
import { packRom, parseManifest } from "../studies/rom-parts/archive.js";
import {
  type Arrays,
  arrayReader,
  calibrationEntry,
  index,
  type Members,
  vector,
} from "../studies/rom-parts/arrays.js";
import { neuralEntry, readNeural, writeNeural } from "../studies/rom-parts/neural.js";
import { fieldsEntry, readSpace, writeSpace } from "../studies/rom-parts/space.js";
import { FIELD_NAME } from "./snapshot-set.js";
import { nodeCount, type SnapshotSurrogate } from "./surrogate.js";

const manifestSchema = z.object({
  snapshots: z.object({
    name: z.string(),
    nodes: index.min(1),
    parameters: z.array(
      z
        .object({
          name: z.string(),
          value: z.number(),
          range: z.tuple([z.number(), z.number()]).readonly(),
          isLogarithmic: z.boolean(),
        })
        .refine(({ range: [low, high], isLogarithmic }) => low < high && (low > 0 || !isLogarithmic)),
    ),
    times: z.array(z.number()).min(1).optional(),
    units: z.record(z.string(), z.string().optional()),
    fields: z.array(z.object({ name: z.string().regex(FIELD_NAME), scale: z.number().positive() })).min(1),
    axes: z.array(z.enum(["x", "y", "z"])),
    tolerance: z.number().positive().optional(),
  }),
  training: z.object({
    snapshots: index,
    fullRuns: index,
    seconds: z.number(),
    calibration: calibrationEntry,
    validation: z.object({ runs: index, errors: z.array(z.number()) }),
  }),
  fields: fieldsEntry,
  reduction: neuralEntry,
});

export function encodeSnapshotRom(surrogate: SnapshotSurrogate): Uint8Array {
  const { coordinates, reduction, singularValues, training, ...snapshots } = surrogate;
  const arrays: Arrays = {};
  for (const { name, values } of coordinates) arrays[name] = vector(Float64Array.from(values, Number));
  const manifest = {
    snapshots: { ...snapshots, nodes: nodeCount(surrogate), axes: coordinates.map(({ name }) => name) },
    training,
    fields: writeSpace(snapshots.fields, reduction.space, singularValues, arrays),
    reduction: writeNeural(reduction, arrays),
  };
  return packRom(manifest, arrays);
}

/** For `readRom`. */
export function readSnapshotRom(json: unknown, files: Members): SnapshotSurrogate {
  const manifest = parseManifest(manifestSchema, json);
  const { nodes, axes, ...snapshots } = manifest.snapshots;
  const { training } = manifest;
  const read = arrayReader(files);
  const sizes = snapshots.fields.map(({ name }) => ({ name, size: nodes }));
  const { space, singularValues } = readSpace(manifest.fields, sizes, read);
  if (training.calibration.length !== sizes.length) throw new Error("manifest.json does not fit its fields");
  return {
    ...snapshots,
    coordinates: axes.map((name) => ({ name, values: read(name, nodes) })),
    reduction: readNeural(manifest.reduction, snapshots.parameters.length, space, read),
    singularValues,
    training,
  };
}
