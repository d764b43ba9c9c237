import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../errors.js";
import type { Definition } from "../model/definition.js";

/**
 * Refuses a results folder in which a table that the model reads has the name of a result: measurements are often kept in
 * a file called observations.csv. `others` are a study's own tables, as the model file names them.
 */
export function checkInputsAreSafe(
  definition: Definition,
  folder: string | undefined,
  results: RegExp,
  others: readonly string[] = [],
): void {
  if (folder === undefined) return;
  for (const input of [...definition.files.keys(), ...others]) {
    const path = resolve(dirname(definition.file), input.replaceAll("\\", "/"));
    if (dirname(path) !== resolve(folder) || !results.test(basename(path).toLowerCase())) continue;
    const cause = "this would overwrite a table that the model reads";
    throw new InputError([
      { file: join(folder, basename(path)), setting: "--out", cause, remedy: "Choose another folder." },
    ]);
  }
}
