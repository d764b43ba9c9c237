import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type LoadOptions, loadModel, type Model } from "../../src/index.js";

/** Loads a model, given as an object or as YAML, from a temporary folder that also holds `files`. */
export async function modelFrom(
  model: object | string,
  files: Record<string, string | Uint8Array> = {},
  options: LoadOptions = {},
): Promise<Model> {
  const folder = mkdtempSync(join(tmpdir(), "halocline-"));
  const text = typeof model === "string" ? model : JSON.stringify(model, null, 1);
  try {
    for (const [name, contents] of Object.entries({ ...files, "model.yaml": text })) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), contents);
    }
    return await loadModel(join(folder, "model.yaml"), options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
