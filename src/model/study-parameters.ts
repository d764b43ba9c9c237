import { suggestion } from "../wording.js";
import type { ValueReader } from "./reader.js";
import type { Ranged } from "./scenario.js";
import type { Setup } from "./setup.js";
import type { Path } from "./source.js";

export interface StudyParameter extends Ranged {
  /** The model's own. */
  readonly value: number;
}

/**
 * The parameters that a study's `vary` names, or without it all that have a range. A material's name stands for its pilot
 * points, or for the terms of its expansion.
 */
export function readStudyParameters(
  { source }: ValueReader,
  { parameters, parameterFields, entries }: Setup,
  path: Path,
  written: readonly (string | undefined)[] | undefined,
): StudyParameter[] {
  const usable = parameters.flatMap(({ name, value, range, isLogarithmic = false }) =>
    range && typeof value === "number" ? { name, value, range, isLogarithmic } : [],
  );
  if (!written && usable.length === 0)
    source.reject(path, "no parameter has a range", "Give one, as in K: { value: 20, range: [5, 300], scale: log }.");
  if (!written) return usable;
  const known = parameters.map(({ name }) => name);
  const chosen = written.flatMap((word = "", index) => {
    const ofMaterial = parameterFields.filter(({ path }) => entries.materials?.[Number(path[1])]?.name === word);
    const names = known.includes(word) ? [word] : ofMaterial.flatMap((field) => field.names);
    const fixed = names.find((name) => !usable.some((each) => each.name === name));
    if (names.length === 0) {
      const remedy = known.length > 0 ? suggestion(word, known) : 'Declare it under "parameters".';
      source.reject([...path, index], `the model has no parameter "${word}"`, remedy);
    } else if (fixed)
      source.reject([...path, index], `${fixed} is not a number with a range`, "Give it one, as in range: [5, 300].");
    return names;
  });
  return [...new Set(chosen)].flatMap((name) => usable.find((each) => each.name === name) ?? []);
}
