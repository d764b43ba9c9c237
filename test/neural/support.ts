import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** Gives the path of a file in a temporary folder, and writes it if there are contents. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "halocline-neural-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name: string, contents?: string | Uint8Array) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
}

/** A .npy file by NumPy's specification, with `at(...indices)` in each place. */
export function npy(shape: number[], at, { type = "<f8", fortran = false, version = 1 } = {}) {
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")}), }\n`;
  const prefix = Buffer.alloc(version === 1 ? 10 : 12);
  prefix.write(`\x93NUMPY${String.fromCharCode(version)}`, "latin1");
  prefix.writeUInt16LE(header.length, 8);
  const size = Number(type[2]);
  const body = Buffer.alloc(shape.reduce((a, b) => a * b, size));
  const write = `write${size === 4 ? "Float" : "Double"}${type[0] === "<" ? "LE" : "BE"}`;
  for (let place = 0; place < body.length / size; place++) {
    const strideOf = (axis) => (fortran ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((a, b) => a * b, 1);
    body[write](at(...shape.map((length, axis) => Math.floor(place / strideOf(axis)) % length)), place * size);
  }
  return Buffer.concat([prefix, Buffer.from(header), body]);
}
