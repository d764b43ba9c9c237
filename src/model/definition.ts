import { basename, extname } from "node:path";
import { InputError } from "../errors.js";
import { ValueFault } from "./faults.js";
import { type FileContents, InputFiles } from "./input-files.js";
import type { Overrides } from "./parameters.js";

export const DEFAULT_SEED = 1;
const TABLE_FILE = /\.(csv|tsv|txt|dat)$/i;

/** By name: a number in model units, or text such as "500 m/d", a formula in t, or the path of a time series. */
export type ParameterValues = Readonly<Record<string, number | string>>;

/**
 * All that defines a model. It is plain data, so a .rom file can hold it.
 * @internal
 */
export interface Definition {
  readonly file: string;
  readonly text: string;
  readonly overrides: Overrides;
  readonly seed: number;
  readonly files: FileContents;
}

/**
 * A series that a value names is read now, from the working folder, and joins the model's files.
 * @internal
 */
export function withValues(definition: Definition, values: ParameterValues): Definition {
  const files = new Map(definition.files);
  const overrides = Object.entries(values).map(([name, value]) => {
    if (typeof value !== "number" && typeof value !== "string")
      throw new InputError([
        { setting: `--set ${name}`, cause: "is neither a number nor a text", remedy: "Give it one of the two." },
      ]);
    if (typeof value === "number" || !TABLE_FILE.test(value)) return [name, value];
    const file = `${name}=${basename(value)}`;
    try {
      files.set(file, new InputFiles(new Map(), ".").read(value));
    } catch (error) {
      if (!(error instanceof ValueFault)) throw error;
      throw new InputError([{ setting: `--set ${name}`, cause: error.message, remedy: "Check the path." }]);
    }
    return [name, { file }];
  });
  return { ...definition, files, overrides: { ...definition.overrides, ...Object.fromEntries(overrides) } };
}

export function fileStem(path: string): string {
  return basename(path, extname(path));
}
