import { resolve } from "node:path";
import { causeOf, readOrdinaryFile } from "../formats/files.js";
import { ValueFault } from "./faults.js";

/** By the path that the model file gives. */
export type FileContents = ReadonlyMap<string, Buffer>;

/** The files that a model names. It keeps what it reads, so that a .rom file can hold them all. */
export class InputFiles {
  readonly contents: Map<string, Buffer>;

  /** Without a `folder` only the `known` files exist: the model in a .rom file cannot reach the disk. */
  constructor(
    known: FileContents,
    private readonly folder?: string,
  ) {
    this.contents = new Map(known);
  }

  read(path: string): Buffer {
    const known = this.contents.get(path);
    if (known) return known;
    if (this.folder === undefined)
      throw new ValueFault(`${path} is not among the model's files`, "Train the surrogate again.");
    try {
      const bytes = readOrdinaryFile(resolve(this.folder, path.replaceAll("\\", "/")));
      this.contents.set(path, bytes);
      return bytes;
    } catch (error) {
      throw new ValueFault(`cannot read ${path}: ${causeOf(error)}`, "A path is relative to the model file.");
    }
  }
}
