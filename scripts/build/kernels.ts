import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { writeConstants } from "./generated.js";

const SOURCES = "numerics/assembly";
const COMPILER = "node_modules/assemblyscript";
const FLAGS =
  "-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort= --disableWarning 112";

/** Compiles numerics/assembly to WebAssembly, unless these very sources have been compiled before. */
export async function buildKernels(): Promise<void> {
  const hash = createHash("sha256")
    .update(FLAGS)
    .update(await readFile(`${COMPILER}/package.json`));
  for (const file of (await readdir(SOURCES)).sort()) hash.update(await readFile(`${SOURCES}/${file}`));
  const binary = `node_modules/.cache/halocline/${hash.digest("hex")}.wasm`;
  if (!existsSync(binary)) {
    const command = [`${COMPILER}/bin/asc.js`, `${SOURCES}/index.ts`, "-o", binary, ...FLAGS.split(" ")];
    execFileSync(process.execPath, command, { stdio: "inherit" });
  }
  await writeConstants("numerics/kernels.generated.ts", { KERNELS_BASE64: await readFile(binary, "base64") });
}
