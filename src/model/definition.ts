import { fileName } from "../formats/paths.js";
import type { FileContents } from "./input-files.js";
import type { Overrides } from "./parameters.js";

export const DEFAULT_SEED = 1;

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

export function fileStem(path: string): string {
  return fileName(path).replace(/(?<=.)\.[^.]*$/, "");
}
