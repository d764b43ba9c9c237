import { InputError } from "../errors.js";
import { viewOf } from "./bytes.js";

// Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Some versions of Node's TextDecoder confuse the two.
const WINDOWS_SIGNS = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const LAST_CODE_POINT = 0x10ffff;

/** Reads UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array, file: string, zipRemedy: string = "Save a spreadsheet as CSV."): string {
  const text = decode(bytes);
  if (!text.includes("\0")) return text;
  const remedy = text.startsWith("PK") ? zipRemedy : "Save it as plain text.";
  throw new InputError([{ file, cause: "this is not a text file", remedy }]);
}

function decode(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide === "utf-32le" || wide === "utf-32be") return decodeUtf32(bytes, wide === "utf-32le");
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder("windows-1252").decode(bytes);
    return text.replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS[sign.charCodeAt(0) - 0x80]);
  }
}

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = viewOf(bytes);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, isLittleEndian);
    text += code > LAST_CODE_POINT ? "\ufffd" : String.fromCodePoint(code);
  }
  return text.replace(/^\ufeff/, "");
}

/** Without a mark the zero bytes of the first character tell, since that is ASCII in any file we read. */
function wideEncoding(bytes: Uint8Array): "utf-32le" | "utf-32be" | "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0) return "utf-32be";
  if ((a === 0xff && b === 0xfe) || b === 0) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  return (a === 0xfe && b === 0xff) || a === 0 ? "utf-16be" : undefined;
}
