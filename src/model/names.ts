import type { ModelSource } from "./source.js";

/** Names head the columns of output files, so those of some sections must differ from each other and from the fixed ones. */
export function checkNames(
  source: ModelSource,
  sections: Record<string, readonly (string | undefined)[]>,
  reserved: readonly string[],
): void {
  const used = new Set<string>();
  for (const [section, names] of Object.entries(sections)) {
    for (const [index, name] of names.entries()) {
      if (name === undefined) continue;
      const path = [section, index, "name"];
      if (reserved.includes(name))
        source.reject(path, `"${name}" already names a column of the output`, "Choose another name.");
      else if (used.has(name)) source.reject(path, `"${name}" is used twice`, "Give each entry its own name.");
      used.add(name);
    }
  }
}
