// Control characters in a user's names must not reach the terminal as commands.

export function print(stream: NodeJS.WriteStream, text: string): void {
  stream.write(`${text.split("\n").map(inOneLine).join("\n")}\n`);
}

/** Nor may a name break a line, or turn the direction of the text after it. */
export function inOneLine(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** JSON.stringify escapes only the control characters below the space. */
export function printJson(value: object): void {
  const escaped = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  process.stdout.write(`${JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f]/g, escaped)}\n`);
}

/** A path as a shell takes it. */
export function asArgument(file: string): string {
  return /^[\w./][\w./\\:-]*$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
}
