import type { ModelSource } from "./source.js";

/** Names head the columns of output files, so they must differ from each other and from the fixed columns. */
export function checkNames(
  source: ModelSource,
  section: string,
  names: readonly (string | undefined)[],
  reserved: readonly string[],
): void {
  for (const [index, name] of names.entries()) {
    if (name === undefined) continue;
    const path = [section, index, "name"];
    if (reserved.includes(name))
      source.reject(path, `"${name}" already names a column of the output`, "Choose another name.");
    else if (names.indexOf(name) < index)
      source.reject(path, `"${name}" is used twice`, "Give each entry its own name.");
  }
}
