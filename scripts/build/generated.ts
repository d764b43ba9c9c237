import { writeFile } from "node:fs/promises";

/** Embeds build products as string constants, so that no code needs a file path at run time. */
export async function writeConstants(path: string, constants: Record<string, string>): Promise<void> {
  const lines = Object.entries(constants).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
  );
  await writeFile(path, `// Written by \`npm run build\`.\n${lines.join("")}`);
}
