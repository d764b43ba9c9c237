// Random numbers that are looked up and not drawn in turn, so that any point of a design costs no memory.

/** 32 well-mixed bits from a seed and a whole number. */
export function hashed(seed: number, key: number): number {
  return mixed(mixed(seed + 0x9e3779b9) + mixed(key));
}

/** Strictly between 0 and 1. */
export function hashedShare(seed: number, key: number): number {
  return (hashed(seed, key) + 0.5) / 2 ** 32;
}

/** Each shift carries high bits down, and each odd factor carries low bits up. */
function mixed(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
