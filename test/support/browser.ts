import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";

const EXECUTABLES = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string | undefined {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  const folders = (process.env.PATH ?? "").split(delimiter);
  return EXECUTABLES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Undefined without a browser: guard suites with `describe.skipIf(!chromiumPath)`. */
export const chromiumPath: string | undefined = findChromium();

export function launchBrowser(): Promise<Browser> {
  if (!chromiumPath) throw new Error("Chromium was not found: install it, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath: chromiumPath, args: FLAGS });
}

export interface OpenedPage {
  page: Page;
  /** Console errors, which include blocked loads, and uncaught exceptions. It grows while the page is open. */
  errors: string[];
  /** Every address requested besides the file itself. */
  requests: string[];
}

/** Opens a file offline and resolves once it has loaded, by which time a report has drawn its figures. */
export async function openPage(
  browser: Browser,
  path: string,
  viewport: { width: number; height: number } = { width: 1200, height: 900 },
): Promise<OpenedPage> {
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ viewport, offline: true });
  const errors: string[] = [];
  const requests: string[] = [];
  page.on("console", (message) => {
    if (message.type() === "error") errors.push(message.text());
  });
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => {
    if (request.url() !== url) requests.push(request.url());
  });
  await page.goto(url);
  return { page, errors, requests };
}
