import { execFileSync } from "node:child_process";
import { chmod, readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { FOR_BROWSERS } from "./browser.js";
import { bundledLicences } from "./licences.js";

/** Bundles the entry points. Only the libraries that are loaded on demand stay outside: see docs/architecture.md. */
export async function buildPackage(): Promise<void> {
  const { dependencies } = JSON.parse(await readFile("package.json", "utf8"));
  await rm("dist", { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: {
      cli: "src/cli/main.ts",
      index: "src/index.ts",
      rom: "rom/index.ts",
      worker: "src/execution/worker.ts",
      "member-worker": "src/studies/ensemble/member-worker.ts",
    },
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies),
    mainFields: ["module", "main"],
    // For the libraries that are CommonJS.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    metafile: true,
  });
  const browser = await build({
    ...FOR_BROWSERS,
    entryPoints: { browser: "src/browser/index.ts" },
    outdir: "dist",
    format: "esm",
  });
  const outputs = { ...metafile.outputs, ...browser.metafile.outputs };
  await chmod("dist/cli.js", 0o755);
  await writeFile("dist/THIRD-PARTY-LICENCES.txt", await bundledLicences({ ...metafile, outputs }));
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });
}
