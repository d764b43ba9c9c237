import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import { InputError } from "../errors.js";
import { readBytes } from "./files.js";

export async function readText(path: string): Promise<string> {
  return decodeText(await readBytes(path), path, 'A .rom file goes to "predict" or "verify".');
}

/** Reads UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Buffer, file: string, zipRemedy: string = "Save a spreadsheet as CSV."): string {
  const text = decode(bytes);
  if (!text.includes("\0")) return text;
  const remedy = text.startsWith("PK") ? zipRemedy : "Save it as plain text.";
  throw new InputError([{ file, cause: "this is not a text file", remedy }]);
}

function decode(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  try {
    if (!wide) return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Not UTF-8, so a Windows code page.
  }
  // Loaded here, since few files need it and its tables are slow to load.
  const iconv: typeof Iconv = createRequire(import.meta.url)("iconv-lite");
  return iconv.decode(bytes, wide ?? "windows-1252");
}

/** Without a mark the zero bytes of the first character tell, since that is ASCII in any file we read. */
function wideEncoding(bytes: Buffer): "utf-32le" | "utf-32be" | "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0) return "utf-32be";
  if ((a === 0xff && b === 0xfe) || b === 0) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  return (a === 0xfe && b === 0xff) || a === 0 ? "utf-16be" : undefined;
}
