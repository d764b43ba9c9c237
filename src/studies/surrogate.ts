import { MOST_ARCHIVE_BYTES, prepareFile, readBytes, writeAtomically } from "../formats/files.js";
import { type Model, modelOf } from "../model/model.js";
import { decodeRom, encodeRom } from "./rom-file.js";
import { modeCounts, type Trained } from "./trained.js";

/** A trained reduced-order model, together with the model that it stands for. */
export interface Surrogate {
  readonly model: Model;
  /** By field. */
  readonly modes: Readonly<Record<string, number>>;
  /** @internal */
  readonly trained: Trained;
}

/** Rejects with an InputError if the file is damaged, or of a newer format. */
export async function loadSurrogate(path: string): Promise<Surrogate> {
  return surrogateOf(decodeRom(path, await readBytes(path, MOST_ARCHIVE_BYTES)));
}

/** Writes a .rom file, which holds the model too. */
export async function saveSurrogate(surrogate: Surrogate, path: string): Promise<void> {
  await prepareFile(path);
  writeAtomically(path, [encodeRom(surrogate.trained)]);
}

/** @internal */
export function surrogateOf(trained: Trained): Surrogate {
  const surrogate: Surrogate = { model: modelOf(trained.setup), modes: modeCounts(trained), trained };
  return Object.defineProperty(surrogate, "trained", { enumerable: false });
}
