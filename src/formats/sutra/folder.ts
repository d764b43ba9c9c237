// The folder that SUTRA runs in. Most decks were written on Windows, where a name's letter case does not matter.
import { existsSync, readdirSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { InputError } from "../../errors.js";
import { causeOf, readOrdinaryFile } from "../files.js";
import { decodeText } from "../text.js";
import { faultAt, type Origin, type Remarks } from "./deck.js";

export interface TextFile {
  readonly path: string;
  readonly lines: readonly string[];
}

/** The path below `folder` that has these parts in any letter case. */
export function findInAnyCase(folder: string, parts: readonly string[]): string | undefined {
  let path = folder;
  for (const part of parts) {
    const name = existsSync(join(path, part))
      ? part
      : namesIn(path).find((each) => each.toLowerCase() === part.toLowerCase());
    if (name === undefined) return undefined;
    path = join(path, name);
  }
  return path;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** `origin` is the line that names the file, if one does. */
export function readTextFile(path: string, origin?: Origin): TextFile {
  let bytes: Uint8Array;
  try {
    bytes = readOrdinaryFile(path);
  } catch (error) {
    if (origin) throw faultAt(origin, `cannot read ${path}: ${causeOf(error)}`, "Check the name.");
    throw new InputError([{ file: path, cause: causeOf(error), remedy: "Check the path." }]);
  }
  // DOS ends a file with Ctrl-Z.
  const [text] = decodeText(bytes, path, "Unpack it first.").split("\x1a");
  return { path, lines: text.split(/\r*\n|\r/) };
}

export class DeckFolder {
  constructor(
    private readonly folder: string,
    private readonly remarks: Remarks,
  ) {}

  read(name: string, origin: Origin): TextFile {
    return readTextFile(this.locate(name, origin), origin);
  }

  /** A full path on the author's machine is tried by ever shorter endings, since the deck has since been moved. */
  private locate(name: string, origin: Origin): string {
    if (isAbsolute(name) && existsSync(name)) return name;
    const parts = name.split(/[\\/]+/).filter((part) => part !== "");
    const isFull = /^(?:[a-z]:|[\\/])/i.test(name);
    for (const first of isFull ? parts.keys() : [0]) {
      const path = findInAnyCase(this.folder, parts.slice(first));
      if (path === undefined) continue;
      if (isFull)
        this.remarks.note(origin, `there is no ${name}, so ${path} is read`, "Check that it is the same file.");
      return path;
    }
    throw faultAt(origin, `there is no file ${name}`, `Put it in place: names are relative to ${this.folder}.`);
  }
}
