import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { importSutra, loadModel, simulate } from "../../../src/index.js";

/** A folder with these files, which is removed after the test. */
export function folderOf(files: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "halocline-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const imported = (files) => importSutra(join(folderOf(files), "SUTRA.FIL"), { out: folderOf() });

export async function importedRun(files) {
  const made = await imported(files);
  return { ...made, ...(await simulate(await loadModel(made.file))) };
}
