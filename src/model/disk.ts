// Where a model meets the disk. All that `buildSetup` needs runs in a browser too, and so uses no module of Node.
import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { causeOf, readOrdinaryFile } from "../formats/files.js";
import { fileName } from "../formats/paths.js";
import type { Definition, ParameterValues } from "./definition.js";
import { ValueFault } from "./faults.js";
import type { FileReader } from "./input-files.js";
import { buildSetup, type Setup } from "./setup.js";

const TABLE_FILE = /\.(csv|tsv|txt|dat)$/i;

export function folderReader(folder: string): FileReader {
  return (path) => {
    try {
      return readOrdinaryFile(resolve(folder, path.replaceAll("\\", "/")));
    } catch (error) {
      throw new ValueFault(`cannot read ${path}: ${causeOf(error)}`, "A path is relative to the model file.");
    }
  };
}

/** A series that a value names is read now, from the working folder, and joins the model's files. */
export function withValues(definition: Definition, values: ParameterValues): Definition {
  const files = new Map(definition.files);
  const overrides = Object.entries(values).map(([name, value]) => {
    if (typeof value !== "number" && typeof value !== "string")
      throw new InputError([
        { setting: `--set ${name}`, cause: "is neither a number nor a text", remedy: "Give it one of the two." },
      ]);
    if (typeof value === "number" || !TABLE_FILE.test(value)) return [name, value];
    const file = `${name}=${fileName(value)}`;
    try {
      files.set(file, folderReader(".")(value));
    } catch (error) {
      if (!(error instanceof ValueFault)) throw error;
      throw new InputError([{ setting: `--set ${name}`, cause: error.message, remedy: "Check the path." }]);
    }
    return [name, { file }];
  });
  return { ...definition, files, overrides: { ...definition.overrides, ...Object.fromEntries(overrides) } };
}

/** The same model with other parameter values. */
export function withOverrides(setup: Setup, values: ParameterValues = {}): Setup {
  return Object.keys(values).length === 0 ? setup : buildSetup(withValues(setup.definition, values), setup.fetch);
}
