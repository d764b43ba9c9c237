import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import type { Exploration } from "../src/index.js";
import { chromiumPath, launchBrowser, openPage } from "../test/support/browser.js";
import { median } from "./process.js";
import { replyOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const CASES = [
  { name: "well-field", milliseconds: 100, megabytes: undefined },
  { name: "henry-scenarios", milliseconds: 300, megabytes: 10 },
];
const MOVES = 21;
/** A reader's pause between two moves. */
const REST_MILLISECONDS = 300;
const DRAG_STEPS = 60;
/** Browsers call a longer task a long one, and report only those. */
const LONG_TASK_MILLISECONDS = 50;
const WINDOW = { width: 1440, height: 900 };

/** A surrogate that is in the folder of `--keep` already, as the suite `scenarios` leaves one, is not trained again. */
export async function benchExplorer(context: Context): Promise<void> {
  if (!chromiumPath) {
    context.board.heading("explorer");
    return context.board.skipped("slider to redrawn field", "Chromium was not found");
  }
  const browser = await launchBrowser();
  try {
    for (const each of CASES) await benchPage(browser, each, context);
  } finally {
    await browser.close();
  }
}

async function benchPage(browser: Browser, goals: (typeof CASES)[number], { board, scratch }: Context): Promise<void> {
  const [rom, out] = ["rom", "html"].map((ending) => join(scratch, `${goals.name}.${ending}`));
  if (!existsSync(rom)) replyOf("train", `datasets/${goals.name}.yaml`, "--out", rom);
  const { bytes } = replyOf<Exploration>("explore", rom, "--out", out);
  const { page, errors } = await openPage(browser, out, WINDOW);
  await settle(page);
  const opening = await page.evaluate(() => performance.now());

  await page.waitForTimeout(3 * REST_MILLISECONDS);
  const longTasks = await page.evaluateHandle(() => {
    const durations: number[] = [];
    const observer = new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map((task) => task.duration)),
    );
    observer.observe({ type: "longtask" });
    return durations;
  });
  const delays: number[] = [];
  for (let move = 0; move < MOVES; move++) {
    delays.push(await timeMove(page, move));
    await settle(page);
    await page.waitForTimeout(REST_MILLISECONDS);
  }
  await drag(page);
  const blocked = await longTasks.jsonValue();
  await page.close();
  if (errors.length > 0) throw new Error(errors.join("\n"));

  board.heading(`explorer: ${goals.name}, Chromium ${browser.version()}`);
  board.figure("page", bytes / 1e6, "MB", { atMost: goals.megabytes });
  board.figure("opening, to the first map and estimate", opening / 1000, "s");
  board.figure(`slider to redrawn field, median of ${MOVES}`, median(delays), "ms", { atMost: goals.milliseconds });
  board.figure("slider to redrawn field, slowest", Math.max(...delays), "ms");
  board.figure(`tasks over ${LONG_TASK_MILLISECONDS} ms, in those moves and a drag`, blocked.length, "", { atMost: 0 });
  if (blocked.length > 0) board.figure("the longest", Math.max(...blocked), "ms");
}

async function settle(page: Page): Promise<void> {
  await page.waitForSelector("html[data-state=ready]", { timeout: 120_000 });
}

/** From the input event until the frame with the new field has been painted. No scenario comes twice. */
function timeMove(page: Page, move: number): Promise<number> {
  return page.evaluate(async (count) => {
    const sliders = document.querySelectorAll<HTMLInputElement>(".dial [type=range]");
    const slider = sliders[count % sliders.length];
    const share = (0.1 + count * 0.381966) % 1;
    const redrawn = new Promise((resolve) =>
      new MutationObserver(resolve).observe(document.querySelector("figure") as Node, { attributes: true }),
    );
    const start = performance.now();
    slider.valueAsNumber = (1 - share) * Number(slider.min) + share * Number(slider.max);
    slider.dispatchEvent(new Event("input"));
    await redrawn;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
  }, move);
}

async function drag(page: Page): Promise<void> {
  const {
    x = 0,
    y = 0,
    width = 0,
    height = 0,
  } = (await page.locator(".dial [type=range]").first().boundingBox()) ?? {};
  await page.mouse.move(x + 5, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width - 5, y + height / 2, { steps: DRAG_STEPS });
  await page.mouse.up();
  await settle(page);
}
