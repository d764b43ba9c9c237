import { readText } from "../formats/text.js";
import { buildSetup, DEFAULT_SEED, type Setup } from "./setup.js";

/** By name: a number in model units, or text such as "500 m/d". */
export type ParameterValues = Readonly<Record<string, number | string>>;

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
  /** In model units. */
  readonly parameters: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  /** @internal */
  readonly setup: Setup;
}

/** Reads and checks a model file. Rejects with an InputError that lists every fault. */
export async function loadModel(path: string, options: LoadOptions = {}): Promise<Model> {
  const { parameters: overrides = {}, seed = DEFAULT_SEED } = options;
  return modelOf(buildSetup({ file: path, text: await readText(path), overrides, seed }));
}

/** @internal */
export function modelOf(setup: Setup): Model {
  const model: Model = {
    name: setup.name,
    nodes: setup.model.aquifer.initialHead.length,
    steps: setup.schedule.times.length,
    parameters: Object.fromEntries(setup.parameters.map(({ name, value }) => [name, value])),
    warnings: setup.warnings,
    setup,
  };
  return Object.defineProperty(model, "setup", { enumerable: false });
}
