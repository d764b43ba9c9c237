import {
  closeSync,
  createReadStream,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { access, constants, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { type Diagnostic, InputError } from "../errors.js";
import { decodeText } from "./text.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "this is a folder, not a file",
  ENOTDIR: "a part of this path is a file, not a folder",
  EEXIST: "this is a file, not a folder",
  EACCES: "permission was denied",
  EPERM: "permission was denied",
  EBUSY: "another program has it open",
  ENAMETOOLONG: "the name is too long",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

// A text much longer than the first would not fit into one string.
export const [MOST_FILE_BYTES, MOST_ARCHIVE_BYTES] = [500e6, 2000e6];

const NOT_ORDINARY = "this is a device or a pipe, not a file";

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** A file could not be written. What stood at its path before is untouched. */
export class WriteError extends Error {
  override readonly name: string = "WriteError";
}

function checkSize(bytes: number, most: number): void {
  if (bytes > most) throw new Error(`it is larger than the limit of ${most / 1e6} MB`);
}

/** It may be a pipe, which tells no size and may never end. */
export async function readBytes(path: string, most: number = MOST_FILE_BYTES): Promise<Buffer> {
  try {
    const found = statSync(path);
    checkSize(found.size, most);
    if (found.isFile() || found.isDirectory()) return await readFile(path);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
      size += chunk.length;
      checkSize(size, Math.min(most, MOST_FILE_BYTES));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const meant = [".yaml", ".yml", ".json", ".rom", ".csv"].map((ending) => path + ending).find(existsSync);
    const remedy = meant ? `Did you mean "${meant}"?` : "Check the path.";
    throw new InputError([{ file: path, cause: causeOf(error), remedy }]);
  }
}

export async function readText(path: string): Promise<string> {
  return decodeText(await readBytes(path), path, 'A .rom file goes to "predict", "verify" or "explore".');
}

/** For a path that a file names: a device or a pipe might never end. */
export function readOrdinaryFile(path: string): Buffer {
  const found = statSync(path);
  if (!found.isFile() && !found.isDirectory()) throw new Error(NOT_ORDINARY);
  checkSize(found.size, MOST_FILE_BYTES);
  return readFileSync(path);
}

/** Makes a folder for output, before a run rather than after it, so that a wrong path costs no computing. */
export async function prepareFolder(folder: string, flag: string = "--out"): Promise<void> {
  try {
    mkdirSync(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new InputError([
      { file: folder, cause: `cannot write there: ${causeOf(error)}`, remedy: `Choose another ${flag}.` },
    ]);
  }
}

export async function prepareFile(path: string, flag: string = "--out"): Promise<void> {
  await prepareFolder(dirname(path), flag);
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory() || /[/\\]$/.test(path)) throw new Error(CAUSES.EISDIR);
    // The rename that ends a write would put a file in the place of a device.
    if (found && !found.isFile()) throw new Error(NOT_ORDINARY);
  } catch (error) {
    throw new InputError([{ file: path, cause: causeOf(error), remedy: `Give ${flag} the name of a file.` }]);
  }
}

/** Writes beside the target and renames, so that the path never holds half a file. */
export function writeAtomically(path: string, chunks: Iterable<string | Uint8Array>): void {
  const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
  try {
    const file = openSync(temporary, "w");
    try {
      for (const chunk of chunks) writeFileSync(file, chunk);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new WriteError(`${path} could not be written: ${causeOf(error)}`, { cause: error });
  }
}

/** Writes all or none: a file in the way that differs from `source` may be the user's work. */
export async function writeNewFiles(files: readonly { path: string; bytes: Buffer }[], source: string): Promise<void> {
  const clashes: Diagnostic[] = [];
  for (const { path, bytes } of files) {
    await prepareFile(path);
    if (existsSync(path) && !bytes.equals(await readBytes(path)))
      clashes.push({
        file: path,
        cause: `this file exists, and differs from ${source}`,
        remedy: "Move it, or choose another --out.",
      });
  }
  if (clashes.length > 0) throw new InputError(clashes);
  for (const { path, bytes } of files) writeAtomically(path, [bytes]);
}
