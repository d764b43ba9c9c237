import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { InputError } from "../errors.js";
import { writeNewFiles } from "../formats/files.js";
import { listed, suggestion } from "../wording.js";
import type { Flags, Reply } from "./flags.js";
import { asArgument } from "./print.js";

/** Beside dist/ in the package, and beside src/ in the source. */
function examplesFolder(): string {
  const [built, source] = ["../datasets", "../../datasets"].map((path) =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  return existsSync(built) ? built : source;
}

/** The data files that a model names, as paths from its folder. */
function dataFiles(entry: unknown): string[] {
  if (typeof entry !== "object" || entry === null) return [];
  return Object.entries(entry).flatMap(([key, value]) =>
    key === "file" && typeof value === "string" ? value : dataFiles(value),
  );
}

/** Copies an example with its data files, or lists them all. If a file in the way differs, it writes nothing. */
export async function init(
  example: string | undefined,
  { out = "." }: Flags,
  folder: string = examplesFolder(),
): Promise<Reply> {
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
  const data = [...new Set(dataFiles(parse(await textOf(name))))];
  const copies = await Promise.all(
    [`${name}.yaml`, ...data].map(async (source, index) => ({
      path: index === 0 ? file : join(dirname(file), source),
      bytes: await readFile(join(folder, source)),
    })),
  );
  await writeNewFiles(copies, "the example");
  const files = copies.map(({ path }) => path);
  const sections = parse(await textOf(name));
  const command = sections.adaptive ? "adapt" : sections.calibration ? "calibrate" : "run";
  return {
    json: { file, files },
    lines: [`Wrote ${listed(files)}. Run it with:`, `  halocline ${command} ${asArgument(file)}`],
  };
}
