import { InputError } from "../../errors.js";
import { findText, latin1Text, viewOf } from "../bytes.js";
import { decodeText } from "../text.js";

const [LINE_FEED, RETURN, SPACE] = [10, 13, 32];
export const EXPORT_AGAIN = "Export the mesh from Gmsh again.";

/** Reads the words and numbers of a Gmsh file, as text or as binary, and says where a fault lies. */
export class Cursor {
  /** Where the last thing read begins. */
  mark = 0;
  section = "$MeshFormat";
  private offset = 0;
  private binary?: { readonly isLittleEndian: boolean; readonly sizeBytes: number };
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    private readonly file: string,
  ) {
    const isWide = bytes.subarray(0, 4).includes(0) && latin1Text(bytes, 0, 64).includes("$");
    const hasMark = latin1Text(bytes, 0, 3) === "\xef\xbb\xbf";
    this.bytes = isWide ? new TextEncoder().encode(decodeText(bytes, file)) : bytes.subarray(hasMark ? 3 : 0);
    this.view = viewOf(this.bytes);
  }

  get isBinary(): boolean {
    return this.binary !== undefined;
  }

  /** A binary file shows its byte order by the number 1. */
  turnBinary(sizeBytes: number): void {
    this.restOfLine();
    this.binary = { isLittleEndian: this.bytes[this.offset] === 1, sizeBytes };
    if (this.integer() !== 1 || (sizeBytes !== 4 && sizeBytes !== 8)) this.fail("the binary header is damaged");
  }

  isAtEnd(): boolean {
    while (this.bytes[this.offset] <= SPACE) this.offset++;
    return this.offset >= this.bytes.length;
  }

  word(): string {
    if (this.isAtEnd()) this.failAsCutShort();
    this.mark = this.offset;
    while (this.bytes[this.offset] > SPACE) this.offset++;
    return latin1Text(this.bytes, this.mark, this.offset);
  }

  expect(word: string): void {
    const found = this.word();
    if (found !== word) this.failAsUnexpected(found, word);
  }

  restOfLine(): string {
    const { bytes, offset: first } = this;
    while (this.offset < bytes.length && bytes[this.offset] !== LINE_FEED && bytes[this.offset] !== RETURN)
      this.offset++;
    const line = bytes.subarray(first, this.offset);
    this.offset += bytes[this.offset] === RETURN && bytes[this.offset + 1] === LINE_FEED ? 2 : 1;
    return decodeText(line, this.file).trim();
  }

  skipTo(word: string): void {
    const found = findText(this.bytes, word, this.offset);
    if (found < 0) this.failAsCutShort();
    this.offset = found;
  }

  /** A whole number that is text in a binary file too. */
  writtenInteger(): number {
    const word = this.word();
    return Number.isSafeInteger(Number(word)) ? Number(word) : this.failAsUnexpected(word, "a whole number");
  }

  integer(): number {
    return this.binary ? this.view.getInt32(this.take(4), this.binary.isLittleEndian) : this.writtenInteger();
  }

  /** A count or a tag of version 4.1. */
  size(): number {
    if (this.binary?.sizeBytes !== 8) return this.integer();
    return Number(this.view.getBigUint64(this.take(8), this.binary.isLittleEndian));
  }

  real(): number {
    if (this.binary) return this.view.getFloat64(this.take(8), this.binary.isLittleEndian);
    const word = this.word();
    const value = Number(word) || Number(word.replace(/d/i, "e"));
    return Number.isNaN(value) ? this.failAsUnexpected(word, "a number") : value;
  }

  /** Refuses a count of more things than the file has bytes left for. */
  plausible(count: number): number {
    if (count < 0) this.fail(`a count in ${this.section} is ${count}`);
    return count > this.bytes.length - this.offset ? this.failAsCutShort() : count;
  }

  fail(cause: string, remedy: string = EXPORT_AGAIN, at: number = this.mark): never {
    const { file } = this;
    if (this.binary) throw new InputError([{ file, setting: `byte ${at}`, cause, remedy }]);
    const line = latin1Text(this.bytes, 0, at).split(/\r\n?|\n/).length;
    throw new InputError([{ file, line, cause, remedy }]);
  }

  private take(length: number): number {
    if (this.offset + length > this.bytes.length) this.failAsCutShort();
    this.mark = this.offset;
    this.offset += length;
    return this.mark;
  }

  private failAsCutShort(): never {
    return this.fail(`the file ends within ${this.section}`, "It is cut short: copy or export it again.");
  }

  private failAsUnexpected(found: string, expected: string): never {
    if (this.offset >= this.bytes.length) this.failAsCutShort();
    const shown = /^[!-~]+$/.test(found) ? `"${found.slice(0, 30)}"` : "other data";
    const remedy = /^-?\d+,\d/.test(found) ? "Write decimals with a point." : EXPORT_AGAIN;
    return this.fail(`${this.section} has ${shown} where ${expected} should be`, remedy);
  }
}
