import { type BuildOptions, build } from "esbuild";
import { writeConstants } from "./generated.js";
import { bundledLicences } from "./licences.js";

/** A module of Node in any of these bundles fails the build. csv-parse has a build of its own for browsers. */
export const FOR_BROWSERS = {
  bundle: true,
  minify: true,
  platform: "browser",
  target: "es2022",
  legalComments: "none",
  metafile: true,
  alias: { "csv-parse/sync": "csv-parse/browser/esm/sync" },
} satisfies BuildOptions;

/** Bundles the script, the worker and the style sheet that every explorer carries inline. */
export async function buildExplorer(): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...FOR_BROWSERS,
    entryPoints: {
      script: "src/explorer/page/main.ts",
      worker: "src/explorer/worker/main.ts",
      style: "src/explorer/page/style.css",
    },
    outdir: "explorer",
    format: "iife",
    write: false,
  });
  const textOf = (name: string): string => outputFiles.find((file) => file.path.endsWith(name))?.text ?? "";
  await writeConstants("src/explorer/page.generated.ts", {
    EXPLORER_SCRIPT: textOf("script.js"),
    EXPLORER_WORKER: textOf("worker.js"),
    EXPLORER_STYLE: textOf("style.css"),
    EXPLORER_LICENCES: await bundledLicences(metafile),
  });
}
