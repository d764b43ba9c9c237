import { join } from "node:path";
import { importSutra, loadModel, simulate } from "../../../src/index.js";
import { folderWith } from "../samples.js";

export const folderOf = (files = {}) => folderWith(files)();

export const imported = (files) => importSutra(join(folderOf(files), "SUTRA.FIL"), { out: folderOf() });

export async function importedRun(files) {
  const made = await imported(files);
  return { ...made, ...(await simulate(await loadModel(made.file))) };
}
