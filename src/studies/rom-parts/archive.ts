// The zip archive of a .rom file, and its format's number.
import * as z from "zod";
import { InputError } from "../../errors.js";
import { latin1Text } from "../../formats/bytes.js";
import { encodeNpy } from "../../formats/npy.js";
import { packZip, unpackZip } from "../../formats/zip.js";
import { VERSION } from "../../version.js";
import { type Arrays, type Members, member } from "./arrays.js";

const FORMAT = 1;
const headSchema = z.looseObject({ format: z.literal(FORMAT), halocline: z.string() });

export function packRom(manifest: object, arrays: Arrays, inputs: Iterable<Uint8Array> = []): Uint8Array {
  return packZip({
    "manifest.json": new TextEncoder().encode(
      JSON.stringify({ format: FORMAT, halocline: VERSION, ...manifest }, undefined, 2),
    ),
    ...Object.fromEntries(Array.from(inputs, (bytes, place) => [`inputs/${place}`, bytes])),
    ...Object.fromEntries(Object.entries(arrays).map(([name, array]) => [`${name}.npy`, encodeNpy(array)])),
  });
}

/** Opens the archive for `read`. A plain Error from that becomes an InputError which calls the file damaged. */
export function readRom<Contents>(
  file: string,
  bytes: Uint8Array,
  read: (manifest: Record<string, unknown>, files: Members) => Contents,
): Contents {
  const refusal = (cause: string, remedy: string): InputError => new InputError([{ file, cause, remedy }]);
  if (bytes.length > 1 && latin1Text(bytes, 0, 2) !== "PK")
    throw refusal("this is not a .rom file", 'Make one from a model file with "halocline train MODEL --out FILE.rom".');
  try {
    const files = unpackZip(bytes);
    const json = JSON.parse(new TextDecoder().decode(member(files, "manifest.json")));
    if (json?.format > FORMAT)
      throw refusal(`its format, ${json.format}, is newer than this Halocline reads`, "Update Halocline.");
    return read(parseManifest(headSchema, json), files);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(
      `the file is damaged: ${(error as Error).message}`,
      "Copy it again from its source, or train it again.",
    );
  }
}

export function parseManifest<Manifest>(schema: z.ZodType<Manifest>, json: unknown): Manifest {
  const result = schema.safeParse(json);
  if (!result.success) throw new Error(`manifest.json has a fault at "${result.error.issues[0].path.join(".")}"`);
  return result.data;
}
