// The file from which an adaptive run is resumed. The layout is described in docs/adaptive.md.
import { existsSync } from "node:fs";
import type { Checkpoint } from "../../rom/adaptive/record.js";
import { InputError } from "../errors.js";
import { hashOf } from "../execution/run-store.js";
import { readBytes, writeAtomically } from "../formats/files.js";
import { decodeNpy, encodeNpy } from "../formats/npy.js";
import { packZip, unpackZip } from "../formats/zip.js";
import type { Definition } from "../model/definition.js";
import { VERSION } from "../version.js";
import { type Members, member } from "./rom-parts/arrays.js";

export const CHECKPOINT_FILE = "checkpoint.zip";
// run.json mirrors SavedRun. A change to that type, or to any within it, needs a new format and a migration.
const FORMAT = 1;
const ANEW = 'Run it again without "--resume".';

/** A run up to a checkpoint. */
export interface SavedRun {
  readonly checkpoint: Checkpoint;
  readonly seconds: number;
  readonly observations: readonly Float64Array[];
  /** The nodal states that the output needs, each with its step. */
  readonly states: readonly (readonly [number, Float64Array])[];
}

export function writeCheckpoint(path: string, definition: Definition, run: SavedRun): void {
  const arrays = new Map<Float64Array | Int32Array, number>();
  const pack = (_key: string, value: unknown): unknown => {
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!(value instanceof Float64Array || value instanceof Int32Array)) return value;
    if (!arrays.has(value)) arrays.set(value, arrays.size);
    return { [value instanceof Int32Array ? "$integers" : "$array"]: arrays.get(value) };
  };
  const head = { format: FORMAT, halocline: VERSION, model: hashOf(definition).digest("hex") };
  const files = {
    "manifest.json": Buffer.from(JSON.stringify(head)),
    "run.json": Buffer.from(JSON.stringify(run, pack)),
  };
  const members = Array.from(arrays, ([array, place]) => {
    const values = array instanceof Float64Array ? array : Float64Array.from(array);
    return [`${place}.npy`, encodeNpy({ shape: [values.length], values })];
  });
  writeAtomically(path, [packZip({ ...files, ...Object.fromEntries(members) })]);
}

export async function readCheckpoint(path: string, definition: Definition): Promise<SavedRun> {
  const refusal = (cause: string, remedy: string): InputError =>
    new InputError([{ file: path, setting: "--resume", cause, remedy }]);
  if (!existsSync(path))
    throw refusal(
      "there is no stopped run here",
      'Give the "--out" of the run that was stopped. A finished run keeps no checkpoint.',
    );
  const bytes = await readBytes(path);
  try {
    const files = unpackZip(bytes);
    const textOf = (name: string): string => new TextDecoder().decode(member(files, name));
    const { format, model } = JSON.parse(textOf("manifest.json"));
    if (format > FORMAT)
      throw refusal(`its format, ${format}, is newer than this Halocline reads`, "Update Halocline.");
    if (model !== hashOf(definition).digest("hex"))
      throw refusal(
        "the model file, its data, --set or --seed have changed since the run was stopped",
        `Change them back. Or: ${ANEW}`,
      );
    return JSON.parse(textOf("run.json"), (_key, value) => unpacked(files, value));
  } catch (error) {
    throw error instanceof InputError ? error : refusal(`the file is damaged: ${(error as Error).message}`, ANEW);
  }
}

function unpacked(files: Members, value: { $number?: string; $array?: number; $integers?: number } | null): unknown {
  if (value?.$number !== undefined) return Number(value.$number);
  const place = value?.$array ?? value?.$integers;
  if (place === undefined) return value;
  const array = decodeNpy(member(files, `${place}.npy`));
  if (!array) throw new Error(`${place}.npy is no array`);
  return value?.$integers === undefined ? array.values : Int32Array.from(array.values);
}
