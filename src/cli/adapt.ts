import { existsSync } from "node:fs";
import { InputError } from "../errors.js";
import type { Model } from "../model/model.js";
import { adapt } from "../studies/adapt.js";
import type { RunOptions, Summary } from "../studies/results.js";
import { loadSurrogate } from "../studies/surrogate.js";
import type { Flags } from "./flags.js";

export async function adaptCommand(
  model: Model,
  { verify, resume, save, surrogate: start }: Flags,
  options: RunOptions,
): Promise<Summary> {
  if (save !== undefined && !/\.rom$/i.test(save) && existsSync(save)) {
    const cause = "this would overwrite a file that is no surrogate";
    throw new InputError([{ file: save, setting: "--save", cause, remedy: "Give it a name that ends in .rom." }]);
  }
  const surrogate = start === undefined ? undefined : await loadSurrogate(start);
  return (await adapt(model, { ...options, verify, resume, save, surrogate })).summary;
}
