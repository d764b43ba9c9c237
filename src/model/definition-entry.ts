// A model's definition as JSON, wherever it travels without its folder. The bytes of its files go beside that.
import * as z from "zod";
import { fileName } from "../formats/paths.js";
import type { Definition } from "./definition.js";

export const definitionEntry = z.object({
  file: z.string(),
  text: z.string(),
  overrides: z.record(z.string(), z.union([z.number(), z.string(), z.strictObject({ file: z.string() })])),
  seed: z.int(),
  /** The paths that the model gives. */
  files: z.array(z.string()),
});
type DefinitionEntry = z.infer<typeof definitionEntry>;

export function entryOf(definition: Definition): DefinitionEntry {
  return { ...definition, file: fileName(definition.file), files: [...definition.files.keys()] };
}

export function definitionOf(entry: DefinitionEntry, bytesAt: (place: number) => Uint8Array): Definition {
  return { ...entry, files: new Map(entry.files.map((path, place) => [path, bytesAt(place)])) };
}
