import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { explore, loadSurrogate, train } from "../../../src/index.js";
import { chromiumPath, launchBrowser, openPage } from "../../support/browser.js";
import { modelFrom } from "../../support/models.js";
import { command, edited, RANGED_HENRY, RANGED_WATER_TABLE } from "../samples.js";

const HOSTILE = "</script><b>x";
const MODELS = {
  wedge: edited(RANGED_HENRY, {
    "observations:": "observations:\n  - { name: salt, at: [1.8, 0.2], field: concentration }",
  }),
  table: `${edited(RANGED_WATER_TABLE, {
    "name: Water table by a lake": `name: ${HOSTILE}`,
    "range: [100, 500]": `range: [100, 500], label: ${HOSTILE}`,
    "name: lake": `name: ${HOSTILE}`,
    "observations:": `observations:\n  - { name: ${HOSTILE}, at: [300, 300] }\n  - { name: =1+1, at: [100, 100] }`,
  })}optimization: { maximize: Q, constraints: [level >= 8.5] }`,
};

describe.skipIf(!chromiumPath)("the explorer", () => {
  let folder: string;
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  const path = (name) => join(folder, name);

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "halocline-"));
    browser = await launchBrowser();
    for (const [name, text] of Object.entries(MODELS)) {
      await train(await modelFrom(text), { out: path(`${name}.rom`) });
      expect((await command("explore", path(`${name}.rom`), { out: path(`${name}.html`) })).status).toBe(0);
    }
  });
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  async function opened(name, viewport = undefined) {
    const { page, errors, requests } = await openPage(browser, path(`${name}.html`), viewport);
    onTestFinished(() => page.close());
    const settled = () => page.waitForSelector("html[data-state=ready]");
    await settled();
    return {
      page,
      settled,
      /** Its own worker and downloads have blob: addresses. */
      troubles: () => [...errors, ...requests.filter((url) => !/^(blob|data):/.test(url))],
      async type(parameter, value) {
        await page.fill(`#value-${parameter}`, `${value}`);
        await page.keyboard.press("Enter");
        await settled();
      },
      async download(label) {
        const [file] = await Promise.all([
          page.waitForEvent("download"),
          page.getByRole("button", { name: label }).click(),
        ]);
        return readFileSync(await file.path());
      },
    };
  }
  const rowsOf = (bytes) => parse(bytes, { columns: true });

  test("a dragged slider gives the numbers of predict, offline and without an error", async () => {
    const { page, settled, troubles, download } = await opened("wedge");
    const { x, y, width, height } = await page.locator("[type=range][name=K]").boundingBox();
    await page.mouse.click(x + 0.85 * width, y + height / 2);
    await page.locator("[type=range][name=Q]").press("PageDown");
    await settled();
    const set = { K: await page.inputValue("#value-K"), Q: await page.inputValue("#value-Q") };
    expect([Number(set.K) > 1000, Number(set.Q) < 5.5]).toEqual([true, true]);

    const predicted = JSON.parse(
      (await command("predict", path("wedge.rom"), { set, out: path("out"), json: true })).stdout,
    );
    for (const [name, value] of Object.entries(predicted.observations))
      expect(Number(await page.getAttribute(`output[data-name=${name}]`, "data-value"))).toBeCloseTo(value, 8);
    expect(JSON.parse(await page.getAttribute("#estimate", "data-values")).concentration).toBeCloseTo(
      predicted.estimate.concentration,
      8,
    );
    for (const [label, file] of [
      ["Observations (CSV)", "observations.csv"],
      ["Fields (CSV)", "final.csv"],
    ]) {
      const [shown, written] = [await download(label), readFileSync(path(`out/${file}`))].map(rowsOf);
      expect(shown).toHaveLength(written.length);
      for (const [index, row] of written.entries())
        for (const [column, cell] of Object.entries(row))
          expect(Number(shown[index][column])).toBeCloseTo(Number(cell), 8);
    }
    expect((await download("Map (PNG)")).subarray(1, 4).toString()).toBe("PNG");
    expect(troubles()).toEqual([]);
  });

  test("a limit is marked when it is broken, and only then", async () => {
    const { page, type } = await opened("table");
    await type("Q", 100);
    expect([await page.textContent("#limits strong"), await page.locator(".gauge.broken").count()]).toEqual([
      "The limit is kept",
      0,
    ]);
    await type("Q", 500);
    expect([await page.textContent("#limits strong"), await page.textContent(".gauge.broken h3")]).toEqual([
      "The limit is broken",
      "level",
    ]);
  });

  test("names stay text in the page, and cannot become formulas in a table", async () => {
    const { page, troubles, download } = await opened("table");
    for (const selector of ["h1", "label[for=value-Q]", ".gauge:visible h3"])
      expect(await page.locator(selector).first().textContent()).toBe(HOSTILE);
    expect([await page.locator("b").count(), troubles()]).toEqual([0, []]);
    expect(Object.keys(rowsOf(await download("Observations (CSV)"))[0])).toEqual(["time", HOSTILE, "'=1+1", "level"]);
  });

  test("a pinned scenario, a chosen point and the time come back from the address", async () => {
    const { page, type, settled } = await opened("table");
    await page.getByRole("button", { name: "Pin to compare" }).click();
    await type("Q", 450);
    await page.locator("#time").press("ArrowLeft");
    await page.locator("figure canvas").first().click({ force: true });
    await page.waitForFunction(() =>
      /^(?=.*Q=450)(?=.*pin\.Q=300)(?=.*view\.time=55)(?=.*view\.point)/.test(location.hash),
    );
    await settled();
    const readings = () => page.locator(".gauge:visible").allInnerTexts();
    const before = await readings();
    await page.reload();
    await settled();
    expect([before.length, await readings(), await page.locator(".pane").count()]).toEqual([4, before, 2]);
    await page.getByRole("radio", { name: "Difference" }).check();
    await expect.poll(() => page.textContent("figcaption")).toContain("Change in head");
  });

  test("an address with a value out of range says so", async () => {
    const { page } = await opened("table");
    await page.evaluate(() => location.assign("#Q=9000"));
    await expect.poll(() => page.textContent("#link")).toContain("out of range: Q");
  });

  test("an estimate above the tolerance is a plain warning", async () => {
    const { trained } = await loadSurrogate(path("wedge.rom"));
    const calibration = trained.calibration.map(({ scale }) => ({ scale, floor: 0.5 }));
    const { warnings } = await explore({ trained: { ...trained, calibration } }, { out: path("poor.html") });
    expect(warnings.join()).toContain("opens with a warning");
    expect(await (await opened("poor")).page.textContent("#estimate")).toMatch(
      /Do not rely on this scenario.*exceeds the tolerance/,
    );
  });

  test("a file that was cut short says so", async () => {
    writeFileSync(
      path("short.html"),
      readFileSync(path("wedge.html"), "utf8").replace(/<template id="licences">.*/s, ""),
    );
    const { page } = await openPage(browser, path("short.html"));
    await expect.poll(() => page.textContent("#estimate")).toContain("The file is cut short");
    await page.close();
  });

  test("nothing is wider than a phone", async () => {
    const { page } = await opened("wedge", { width: 360, height: 740 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("halocline/browser predicts in a page of one's own", async () => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const source = readFileSync(new URL("../../../dist/browser.js", import.meta.url), "utf8");
    const run = `async ([source, rom]) => {
      const { loadSurrogate, predict } = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
      return predict(loadSurrogate(Uint8Array.from(atob(rom), (c) => c.charCodeAt(0))), { parameters: { K: 700 } }).observations.toe.at(-1);
    }`;
    const toe = await page.evaluate(`(${run})(${JSON.stringify([source, readFileSync(path("wedge.rom"), "base64")])})`);
    const { stdout } = await command("predict", path("wedge.rom"), { set: { K: "700" }, json: true });
    expect(toe).toBeCloseTo(JSON.parse(stdout).observations.toe, 8);
  });
});
