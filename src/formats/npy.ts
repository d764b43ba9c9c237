// NumPy's .npy format, version 1.0: a magic string, a header length, a Python dictionary, then the raw array.
import { latin1Bytes, latin1Text } from "./bytes.js";

const MAGIC = "\x93NUMPY\x01\x00";
const PREFIX_BYTES = MAGIC.length + 2;
const ALIGNMENT = 64;

/** Row-major. */
export interface NpyArray<Values = Float64Array | Int32Array> {
  readonly shape: readonly number[];
  readonly values: Values;
}

/** All that comes before the values. */
export function npyHeader(shape: readonly number[], type: "<f8" | "<i4"): Uint8Array {
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(" ")}), }`;
  const length = Math.ceil((PREFIX_BYTES + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - PREFIX_BYTES;
  const header = `${MAGIC}${String.fromCharCode(length & 0xff, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  return latin1Bytes(header);
}

export function encodeNpy({ shape, values }: NpyArray): Uint8Array {
  const header = npyHeader(shape, values instanceof Float64Array ? "<f8" : "<i4");
  const bytes = new Uint8Array(header.length + values.byteLength);
  bytes.set(header);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), header.length);
  return bytes;
}

/** Undefined unless the bytes are a whole row-major float64 array. */
export function decodeNpy(bytes: Uint8Array): NpyArray<Float64Array> | undefined {
  const start = PREFIX_BYTES + bytes[8] + 256 * bytes[9];
  const header = latin1Text(bytes, 0, start);
  const sizes = /'shape': *\(([\d, ]*)\)/.exec(header)?.[1];
  if (!header.startsWith(MAGIC) || !/'descr': *'<f8'.*'fortran_order': *False/.test(header) || sizes === undefined)
    return undefined;
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  if (bytes.length - start !== 8 * shape.reduce((a, b) => a * b, 1)) return undefined;
  return { shape, values: new Float64Array(new Uint8Array(bytes.subarray(start)).buffer) };
}
