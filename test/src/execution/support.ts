import { readFileSync } from "node:fs";
import { unpackZip } from "../../../src/formats/zip.js";

/** Of a .rom file: all but the manifest, which holds a time. */
export const arraysOf = (path) =>
  [...unpackZip(readFileSync(path))]
    .filter(([name]) => name.endsWith(".npy"))
    .map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);

/** All that a command found, without what the clock said. */
export const timeless = (result) =>
  JSON.parse(JSON.stringify(result), (key, value) =>
    ["seconds", "speedup", "breakEven"].includes(key) ? undefined : value,
  );
