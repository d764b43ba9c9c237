// The file from which a run is resumed. The layout is described in docs/files.md.
import { InputError } from "../errors.js";
import { hashOf } from "../execution/run-store.js";
import { MOST_ARCHIVE_BYTES, readBytes, writeAtomically } from "../formats/files.js";
import { decodeNpy, encodeNpy } from "../formats/npy.js";
import { packZip, unpackZip } from "../formats/zip.js";
import type { Definition } from "../model/definition.js";
import { VERSION } from "../version.js";
import { type Members, member } from "./rom-parts/arrays.js";

// run.json mirrors adapt's SavedRun, or a full run's tape. A change to either, or to anything within, needs a new format and a migration.
const FORMAT = 1;
const ANEW = 'Run it again without "--resume".';

/** Only the same command, on the same model, can take a checkpoint up. */
export interface Owner {
  readonly command: "simulate" | "train" | "adapt";
  readonly definition: Definition;
}

export function writeCheckpoint(path: string, { command, definition }: Owner, run: unknown): void {
  const arrays = new Map<Float64Array | Int32Array, number>();
  const pack = (_key: string, value: unknown): unknown => {
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) };
    if (!(value instanceof Float64Array || value instanceof Int32Array)) return value;
    if (!arrays.has(value)) arrays.set(value, arrays.size);
    return { [value instanceof Int32Array ? "$integers" : "$array"]: arrays.get(value) };
  };
  const head = { format: FORMAT, halocline: VERSION, command, model: hashOf(definition).digest("hex") };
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

export async function readCheckpoint<Saved>(path: string, owner: Owner, takeUp: (saved: Saved) => void): Promise<void> {
  const refusal = (cause: string, remedy: string): InputError =>
    new InputError([{ file: path, setting: "--resume", cause, remedy }]);
  const bytes = await readBytes(path, MOST_ARCHIVE_BYTES);
  try {
    const files = unpackZip(bytes);
    const textOf = (name: string): string => new TextDecoder().decode(member(files, name));
    const { format, command, model } = JSON.parse(textOf("manifest.json"));
    if (format > FORMAT)
      throw refusal(`its format, ${format}, is newer than this Halocline reads`, "Update Halocline.");
    if (command !== owner.command)
      throw refusal("the run was stopped in another command", `Repeat that command. Or: ${ANEW}`);
    if (model !== hashOf(owner.definition).digest("hex"))
      throw refusal(
        "the model file, its data, --set or --seed have changed since the run was stopped",
        `Change them back. Or: ${ANEW}`,
      );
    takeUp(JSON.parse(textOf("run.json"), (_key, value) => unpacked(files, value)));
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
