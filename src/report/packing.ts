import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { finiteRange } from "./range.js";

/** Numbers as text. Code 0 is a missing value, and code k stands for offset + (k − 1)·step. */
export interface Packed {
  offset: number;
  step: number;
  /** Base64 of the deflated differences between successive codes, stored byte plane by byte plane. */
  codes: string;
}

const BYTES_PER_CODE = 4;

/** Rounds to 2^bits levels (30 bits at most) over the array's own range. What is not finite becomes NaN. */
export function quantise(values: ArrayLike<number>, bits: number): Packed {
  const [minimum, maximum] = finiteRange([values]) ?? [0, 0];
  const levels = 2 ** bits - 1;
  return pack(values, minimum, maximum / levels - minimum / levels || 1);
}

/** Stores non-negative integers exactly. */
export function packIndices(indices: ArrayLike<number>): Packed {
  return pack(indices, 0, 1);
}

/** Neighbouring values are alike, so the high bytes of their differences deflate to almost nothing. */
function pack(values: ArrayLike<number>, offset: number, step: number): Packed {
  const count = values.length;
  const planes = new Uint8Array(BYTES_PER_CODE * count);
  let previous = 0;
  for (let i = 0; i < count; i++) {
    const code = Number.isFinite(values[i]) ? 1 + Math.round((values[i] - offset) / step) : 0;
    const change = code - previous;
    const zigzag = (change << 1) ^ (change >> 31);
    for (let byte = 0; byte < BYTES_PER_CODE; byte++) planes[byte * count + i] = zigzag >>> (8 * byte);
    previous = code;
  }
  return { offset, step, codes: btoa(strFromU8(deflateSync(planes, { level: 3 }), true)) };
}

export function unpack({ offset, step, codes }: Packed): Float64Array {
  const planes = inflateSync(strToU8(atob(codes), true));
  const count = planes.length / BYTES_PER_CODE;
  const values = new Float64Array(count);
  let code = 0;
  for (let i = 0; i < count; i++) {
    let zigzag = 0;
    for (let byte = 0; byte < BYTES_PER_CODE; byte++) zigzag |= planes[byte * count + i] << (8 * byte);
    code += (zigzag >>> 1) ^ -(zigzag & 1);
    values[i] = code === 0 ? Number.NaN : offset + (code - 1) * step;
  }
  return values;
}
