import { dirname } from "node:path";
import { readText } from "../formats/files.js";
import { DEFAULT_SEED, type ParameterValues } from "./definition.js";
import { folderReader, withValues } from "./disk.js";
import { buildSetup, type Setup } from "./setup.js";

export interface LoadOptions {
  /** Replace the values in the file. */
  readonly parameters?: ParameterValues;
  /** For random materials that state no seed of their own. The default is 1. */
  readonly seed?: number;
}

/** A checked model file. It never changes: runs take other parameter values as an option. */
export interface Model {
  readonly name: string;
  readonly nodes: number;
  readonly steps: number;
  /** In model units. One that varies with time is given as its formula or file. */
  readonly parameters: ParameterValues;
  readonly warnings: readonly string[];
  /** @internal */
  readonly setup: Setup;
}

/** Reads and checks a model file. Rejects with an InputError that lists every fault. */
export async function loadModel(path: string, options: LoadOptions = {}): Promise<Model> {
  return parseModel(path, await readText(path), options);
}

/** @internal */
export function parseModel(path: string, text: string, { parameters = {}, seed = DEFAULT_SEED }: LoadOptions): Model {
  const definition = { file: path, text, overrides: {}, seed, files: new Map() };
  return modelOf(buildSetup(withValues(definition, parameters), folderReader(dirname(path))));
}

/** @internal */
export function modelOf(setup: Setup): Model {
  const model: Model = {
    name: setup.name,
    nodes: setup.site.mesh.x.length,
    steps: setup.schedule.times.length,
    parameters: Object.fromEntries(setup.parameters.map(({ name, value }) => [name, value])),
    warnings: setup.warnings,
    setup,
  };
  return Object.defineProperty(model, "setup", { enumerable: false });
}
