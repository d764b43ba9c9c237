// What readers of binary files need of Node's Buffer, which a browser lacks.

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** One character for each byte. */
export function latin1Text(bytes: Uint8Array, from: number = 0, to: number = bytes.length): string {
  let text = "";
  for (let i = from, end = Math.min(to, bytes.length); i < end; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

export function latin1Bytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** The first place from `from` on, or back, where the bytes spell `text`; or -1. */
export function findText(bytes: Uint8Array, text: string, from: number, direction: 1 | -1 = 1): number {
  const first = text.charCodeAt(0);
  for (let at = from; at >= 0 && at < bytes.length; at += direction)
    if (bytes[at] === first && latin1Text(bytes, at, at + text.length) === text) return at;
  return -1;
}
