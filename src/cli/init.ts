import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { InputError } from "../errors.js";
import { prepareFile, writeAtomically } from "../formats/files.js";
import { suggestion } from "../wording.js";
import type { Flags, Reply } from "./flags.js";

/** Beside dist/ in the package, and beside src/ in the source. */
function examplesFolder(): string {
  const [built, source] = ["../datasets", "../../datasets"].map((path) =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  return existsSync(built) ? built : source;
}

/** Copies an example, or lists them all. It never overwrites a file that differs. */
export async function init(example: string | undefined, { out = "." }: Flags): Promise<Reply> {
  const folder = examplesFolder();
  const names = (await readdir(folder)).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []).sort();
  const textOf = (name: string): Promise<string> => readFile(join(folder, `${name}.yaml`), "utf8");
  if (example === undefined) {
    const titles = await Promise.all(names.map(async (name) => [name, parse(await textOf(name)).name]));
    const width = Math.max(...names.map((name) => name.length));
    const lines = titles.map(([name, title]) => `  ${name.padEnd(width)}  ${title}`);
    return {
      json: { examples: Object.fromEntries(titles) },
      lines: ['Copy one with "halocline init NAME":', ...lines],
    };
  }
  const name = example.replace(/\.yaml$/, "");
  if (!names.includes(name))
    throw new InputError([{ cause: `there is no example "${example}"`, remedy: suggestion(name, names) }]);
  const file = /\.ya?ml$/i.test(out) ? out : join(out, `${name}.yaml`);
  const text = await textOf(name);
  await prepareFile(file);
  if (existsSync(file) && (await readFile(file, "utf8")) !== text)
    throw new InputError([
      { file, cause: "this file exists, and differs from the example", remedy: "Move it, or choose another --out." },
    ]);
  writeAtomically(file, [text]);
  const argument = /^[\w./][\w./\\:-]*$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
  return { json: { file }, lines: [`Wrote ${file}. Run it with:`, `  halocline run ${argument}`] };
}
