import { ValueFault } from "./faults.js";

/** By the path that the model file gives. */
export type FileContents = ReadonlyMap<string, Uint8Array>;

/** Fetches a file by the path that the model file gives, or throws a ValueFault. */
export type FileReader = (path: string) => Uint8Array;

/** The files that a model names. It keeps what it reads, so that a .rom file can hold them all. */
export class InputFiles {
  readonly contents: Map<string, Uint8Array>;

  /** Without `fetch` only the `known` files exist: the model in a .rom file cannot reach the disk. */
  constructor(
    known: FileContents,
    private readonly fetch?: FileReader,
  ) {
    this.contents = new Map(known);
  }

  read(path: string): Uint8Array {
    const known = this.contents.get(path);
    if (known) return known;
    if (!this.fetch) throw new ValueFault(`${path} is not among the model's files`, "Train the surrogate again.");
    const bytes = this.fetch(path);
    this.contents.set(path, bytes);
    return bytes;
  }
}
