// Makes the README's picture: npm run screenshot [-- FILE.rom]. Without a surrogate it trains one, which takes minutes.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { explore, loadModel, loadSurrogate, train } from "../src/index.js";
import { launchBrowser, openPage } from "../test/support/browser.js";

const WINDOW = { width: 1280, height: 860 };

const [rom] = process.argv.slice(2);
const folder: string = mkdtempSync(join(tmpdir(), "halocline-screenshot-"));
const out: string = join(folder, "page.html");
await explore(
  rom ? await loadSurrogate(rom) : (await train(await loadModel("datasets/henry-scenarios.yaml"))).surrogate,
  { out },
);
const browser: Awaited<ReturnType<typeof launchBrowser>> = await launchBrowser();
try {
  const { page } = await openPage(browser, out, WINDOW);
  await page.waitForSelector("html[data-state=ready]");
  await page.screenshot({ path: "docs/explorer.png" });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
