import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type YAMLError,
} from "yaml";
import { type Diagnostic, formatDiagnostic, InputError } from "../errors.js";
import { MOST_ALIASES, MOST_MODEL_CHARACTERS, structureFaults, TOO_DEEP } from "./yaml-limits.js";

/** Keys and list indices from the top of the file. */
export type Path = readonly (string | number)[];

const INDENT_REMEDY = "Indent the entries of one block equally, with spaces, and close every [ and {.";
const SYNTAX_REMEDIES: Partial<Record<YAMLError["code"], string>> = {
  DUPLICATE_KEY: "Keep one of the two.",
  TAB_AS_INDENT: "Indent with spaces.",
  MULTIPLE_DOCS: "Keep one model in a file: remove the line with ---.",
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put quotes around a text or formula that holds ": ".',
  BLOCK_IN_FLOW: 'Put a comma between entries, and quotes around a text or formula that holds ": ".',
};

/** A model file's text and data. It collects what is wrong with them, each fault with its line. */
export class ModelSource {
  readonly data: unknown;
  readonly warnings: string[] = [];
  private readonly faults: Diagnostic[] = [];
  private readonly faultyPaths: Path[] = [];
  private readonly lines: LineCounter = new LineCounter();
  private readonly document: Document;

  constructor(
    readonly file: string,
    text: string,
  ) {
    if (text.length > MOST_MODEL_CHARACTERS) {
      const cause = `it has ${text.length} characters, and the limit is ${MOST_MODEL_CHARACTERS}`;
      throw new InputError([{ file, cause, remedy: "Move long lists into tables beside it." }]);
    }
    const plain = plainText(file, text);
    this.document = parseDocument(plain, {
      lineCounter: this.lines,
      merge: true,
      prettyErrors: false,
      logLevel: "error",
    });
    for (const { code, message, pos } of this.document.errors) {
      const place = this.placeAt(Math.min(pos[0], plain.trimEnd().length));
      if (this.faults.some(({ line }) => line === place.line)) continue;
      const cause = code === "MULTIPLE_DOCS" ? "the file holds more than one document" : message;
      if (code === "RESOURCE_EXHAUSTION") this.add({ ...place, ...TOO_DEEP });
      else this.add({ ...place, cause: `YAML syntax: ${cause}`, remedy: SYNTAX_REMEDIES[code] ?? INDENT_REMEDY });
    }
    for (const { offset, ...fault } of this.isFaulty() ? [] : structureFaults(this.document))
      this.add({ ...this.placeAt(offset), ...fault });
    this.throwIfFaulty();
    try {
      this.data = JSON.parse(JSON.stringify(this.document.toJS({ maxAliasCount: MOST_ALIASES + 1 }), plainValue));
    } catch (error) {
      const [message] = (error as Error).message.split("\n");
      const cause = `YAML aliases: ${/^Excessive/.test(message) ? `they make more copies than the limit of ${MOST_ALIASES}` : message}`;
      throw new InputError([{ file, cause, remedy: "Write the values out, or use parameters." }]);
    }
  }

  reject(path: Path, cause: string, remedy?: string): void {
    this.faultyPaths.push(path);
    this.add({ ...this.locate(path), cause, remedy });
  }

  /** For a fault that may come to light only once the file has been read. */
  errorAt(path: Path, cause: string, remedy?: string): InputError {
    return new InputError([{ ...this.locate(path), cause, remedy }]);
  }

  /** For the faults of another file, which the setting at `path` names. */
  adopt(path: Path, faults: readonly Diagnostic[]): void {
    this.faultyPaths.push(path);
    for (const fault of faults) this.add(fault);
  }

  /** For a fault that lies outside the file. */
  add(fault: Diagnostic): void {
    if (!this.faults.some((known) => formatDiagnostic(known) === formatDiagnostic(fault))) this.faults.push(fault);
  }

  warn(path: Path, cause: string): void {
    this.warnings.push(formatDiagnostic({ ...this.locate(path), cause }));
  }

  /** Whether a fault lies at or under `path`. What would only follow from that fault should not be reported too. */
  isFaulty(path: Path = []): boolean {
    if (path.length === 0) return this.faults.length > 0;
    return this.faultyPaths.some((faulty) => path.every((key, depth) => faulty[depth] === key));
  }

  throwIfFaulty(): void {
    if (!this.isFaulty()) return;
    const files = [this.file, ...this.faults.map(({ file }) => file)];
    const inReadingOrder = (a: Diagnostic, b: Diagnostic): number =>
      files.indexOf(a.file) - files.indexOf(b.file) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0);
    throw new InputError(this.faults.toSorted(inReadingOrder));
  }

  /** The last key with a value that is written before the one at `path`. */
  keyBefore(path: Path): string | undefined {
    const parent = this.document.getIn(path.slice(0, -1), true);
    const pairs = isMap(parent) ? parent.items : [];
    const place = pairs.findIndex(({ key }) => `${key}` === path.at(-1));
    const found = pairs.findLast(({ value }, index) => index < place && value !== null);
    return found && `${found.key}`;
  }

  /** The deepest part of the path that the file holds gives the line. */
  private locate(path: Path): Pick<Diagnostic, "file" | "line" | "column" | "setting"> {
    if (String(path[0]).startsWith("--")) return { file: this.file, setting: path.join(" ") };
    let node: unknown = this.document.contents;
    let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
    for (const key of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && `${item.key.value}` === key)
        : undefined;
      const marker = isSeq(node) ? node.items[Number(key)] : pair?.key;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = pair ? pair.value : marker;
    }
    return { ...this.placeAt(offset), setting: settingName(path) || undefined };
  }

  private placeAt(offset: number): { file: string; line: number; column: number } {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line, column: col };
  }
}

export function settingName(path: Path): string {
  return path
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`))
    .join("")
    .slice(1);
}

/** Takes out what pasting and editors bring along, and keeps every line in its place. */
function plainText(file: string, text: string): string {
  const plain = text
    .replace(/\r\n?/g, "\n")
    // The no-break spaces of a web page or a word processor, and the fence of a Markdown code block.
    .replace(/[\u00a0\u202f]/g, " ")
    .replace(/^(\s*)```\w*(\n.*\n)```\s*$/s, "$1$2");
  return /\.json$/i.test(file) ? plain.replace(/^[ \t]*\/\/.*/gm, "") : plain;
}

/** The round trip through JSON unshares aliases. It would turn .inf and .nan into nothing, so they go as text. */
function plainValue(_key: string, value: unknown): unknown {
  if (typeof value === "string") return value.trim();
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}
