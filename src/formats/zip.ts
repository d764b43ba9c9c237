import CRC32 from "crc-32";
import { unzipSync, zipSync } from "fflate";
import { findText, viewOf } from "./bytes.js";

const MOST_UNPACKED_BYTES = 2 ** 31;
const END_OF_DIRECTORY = "PK\x05\x06";
const DIRECTORY_ENTRY_BYTES = 46;

/** Uncompressed, since float64 arrays hardly shrink. */
export function packZip(files: Record<string, Uint8Array>): Uint8Array {
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}

/** Throws an Error that says what is wrong with the archive. */
export function unpackZip(bytes: Uint8Array): Map<string, Uint8Array> {
  const end = findText(bytes, END_OF_DIRECTORY, bytes.length - 1, -1);
  if (end < 0 || end + 22 > bytes.length)
    throw new Error(`it is truncated: it ends after ${bytes.length} bytes, without its table of contents`);
  let unpacked = 0;
  const withinLimit = ({ originalSize }: { originalSize: number }): boolean => {
    unpacked += originalSize;
    if (unpacked > MOST_UNPACKED_BYTES) throw new Error("it would unpack to more than the limit of 2 GiB");
    return true;
  };
  const files = new Map(Object.entries(unzipSync(bytes, { filter: withinLimit })));
  // fflate does not verify checksums, and one changed bit in a tensor would go unseen.
  const view = viewOf(bytes);
  let entry = view.getUint32(end + 16, true);
  for (let left = view.getUint16(end + 10, true); left > 0; left--) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => view.getUint16(entry + field, true));
    const name = new TextDecoder().decode(bytes.subarray(entry + DIRECTORY_ENTRY_BYTES).subarray(0, nameLength));
    const content = files.get(name);
    if (!content || CRC32.buf(content) !== view.getInt32(entry + 16, true))
      throw new Error(`${name} fails its checksum`);
    entry += DIRECTORY_ENTRY_BYTES + nameLength + extraLength + commentLength;
  }
  return files;
}
