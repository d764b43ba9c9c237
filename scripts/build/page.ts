import { build } from "esbuild";
import { writeConstants } from "./generated.js";
import { bundledLicences } from "./licences.js";

/** Bundles the report's script and style sheet, which every report.html carries inline. */
export async function buildPage(): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: ["src/report/page/main.ts", "src/report/page/style.css"],
    outdir: "page",
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const textOf = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))?.text ?? "";
  await writeConstants("src/report/page.generated.ts", {
    PAGE_SCRIPT: textOf(".js"),
    PAGE_STYLE: textOf(".css"),
    PAGE_LICENCES: await bundledLicences(metafile),
  });
}
