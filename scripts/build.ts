// Builds dist/. `npm run build -- kernels`, `-- page` or `-- explorer` runs that one stage.
import { buildExplorer } from "./build/browser.js";
import { buildKernels } from "./build/kernels.js";
import { buildPackage } from "./build/package.js";
import { buildPage } from "./build/page.js";

const stages: Record<string, () => Promise<void>> = {
  kernels: buildKernels,
  page: buildPage,
  explorer: buildExplorer,
  package: buildPackage,
  // It reads the source, which needs the kernels to have been built.
  schema: async () => (await import("./build/schema.js")).buildSchema(),
};
const requested: string[] = process.argv.slice(2);

for (const [name, build] of Object.entries(stages)) {
  if (requested.length === 0 || requested.includes(name)) await build();
}
