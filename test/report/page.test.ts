import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { interpolateRdBu, interpolateYlGnBu } from "d3-scale-chromatic";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { renderReport } from "../../src/report/render.js";
import { chromiumPath, launchBrowser, type OpenedPage, openPage } from "../support/browser.js";
import { coast, pumpingTest, saltAt, wellField } from "./aquifers.js";
import {
  concentrationAt,
  constantFields,
  dimensionless,
  diverged,
  failedAtOnce,
  frontAt,
  namedThroughout,
  prediction,
  SEA_SALINITY,
  simulation,
  steady,
  verification,
} from "./synthetic.js";

const PHONE = { width: 360, height: 740 };
const MAP = "#concentration-map";
const DIFFERENCE = "#concentration-difference";

const sequential = (share) => interpolateYlGnBu(0.02 + 0.76 * share);
const diverging = (signedShare) => interpolateRdBu(0.5 - 0.45 * signedShare);

/** u and v run from 0 to 1 across and up the map. */
async function expectColour(page, figure, [u, v], colour) {
  const actual = await page.$eval(
    `${figure} canvas`,
    (canvas, [u, v]) => [...canvas.getContext("2d").getImageData(u * canvas.width, (1 - v) * canvas.height, 1, 1).data],
    [u, v],
  );
  const expected = [...colour.match(/\d+/g).map(Number), 255];
  const distance = Math.max(...actual.map((channel, i) => Math.abs(channel - expected[i])));
  expect(distance, `${actual} against ${colour} at ${u}, ${v}`).toBeLessThan(6);
}

async function expectWedge(page, share) {
  for (const [u, v] of [
    [0.1, 0.5],
    [0.5, 0.25],
    [0.75, 0.25],
    [0.75, 0.75],
  ]) {
    await expectColour(page, MAP, [u, v], sequential(concentrationAt(u, v, share) / SEA_SALINITY));
  }
}

const boxOf = (page, selector) => page.$eval(selector, (node) => node.getBoundingClientRect().toJSON());

async function aspectOf(page, map = MAP) {
  const { width, height } = await boxOf(page, `${map} canvas`);
  return width / height;
}

describe.skipIf(!chromiumPath)("a report in a browser", () => {
  let browser: Browser;
  let folder: string;
  let opened: OpenedPage;

  // One tab serves every test, because opening a tab takes longer than drawing a report.
  async function open(data, viewport = { width: 700, height: 600 }) {
    const path = join(folder, "report.html");
    writeFileSync(path, renderReport(data));
    if (opened) {
      await opened.page.emulateMedia({ media: null });
      await opened.page.setViewportSize(viewport);
      await opened.page.goto(opened.page.url());
    } else opened = await openPage(browser, path, viewport);
    return opened.page;
  }

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "halocline-report-"));
    browser = await launchBrowser();
  });

  afterEach(() => {
    const { errors, requests } = opened;
    expect({ errors: errors.splice(0), requests: requests.splice(0) }).toEqual({ errors: [], requests: [] });
  });

  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  test("maps show the last frame, its isolines and its difference", async () => {
    const page = await open(verification());
    await expectWedge(page, 1);
    await expectColour(page, DIFFERENCE, [0.5, 0.9], diverging(0.8));
    await expectColour(page, DIFFERENCE, [0.5, 0.25], diverging(-0.5));

    const isochlor = (series) => `${MAP} [data-series="${series}"][data-level="17.5"]`;
    const canvas = await boxOf(page, `${MAP} canvas`);
    const extentOf = async (series) => {
      const { left, right } = await boxOf(page, isochlor(series));
      return [left, right].map((x) => (x - canvas.left) / canvas.width);
    };
    // An error of 2% of the range moves a front of slope 2.5 by 0.008.
    const shifted = (shift) => [frontAt(0, 1) + shift, frontAt(1, 1) - shift].map((u) => expect.closeTo(u, 2.3));
    expect(await extentOf("Full model")).toEqual(shifted(0));
    expect(await extentOf("Surrogate")).toEqual(shifted(0.008));
    const dashes = (series) => page.$eval(isochlor(series), (path) => getComputedStyle(path).strokeDasharray);
    expect(await dashes("Full model")).toBe("none");
    expect(await dashes("Surrogate")).not.toBe("none");
  });

  test("the slider changes the frame, and playing runs to the end", async () => {
    const page = await open(verification());
    await page.fill("#time-slider", "1");
    await expectWedge(page, 0.25);
    expect(await page.textContent("#head-map figcaption")).toContain("t = 25\u00a0d");
    await page.click("#play");
    await expect.poll(() => page.textContent(".player"), { timeout: 30_000 }).toMatch(/Play\s+t = 100/);
    await expectWedge(page, 1);
  });

  test("pointing at a map reads off both models", async () => {
    const page = await open(verification());
    await page.hover(`${MAP} canvas`, { position: { x: 4, y: 4 } });
    const lines = await page.locator(`${MAP} .tooltip div`).allTextContents();
    const readings = lines.slice(1).map((line) => Number.parseFloat(line.split(": ")[1]));
    expect(readings).toEqual([0.02, 0.7, 0.68].map((value) => expect.closeTo(value, 1)));
  });

  test("a chart puts values where its axes say, and leaves a gap for NaN", async () => {
    const page = await open(verification());
    const chart = "#observation-figure .panel:nth-child(2)";
    const line = await boxOf(page, `${chart} [data-series="Full model"]`);
    const tick = async (axis, label) => {
      const { x, y, width, height } = await boxOf(page, `${chart} [data-axis=${axis}] text:text-is("${label}")`);
      return axis === "x" ? x + width / 2 : y + height / 2;
    };
    // The toe appears at t = 20 and ends at x = 0.9.
    expect(Math.abs(line.left - (0.8 * (await tick("x", 0)) + 0.2 * (await tick("x", 100))))).toBeLessThan(2);
    expect(Math.abs(line.bottom - ((await tick("y", 0.8)) + (await tick("y", 1))) / 2)).toBeLessThan(2);
  });

  test("true aspect holds on a wide screen, after narrowing to a phone and in print", async () => {
    const page = await open(verification({ width: 900, height: 600, origin: [1e6, 5.2e6] }));
    const expectTrueMap = async () => {
      expect(await aspectOf(page)).toBeCloseTo(1.5, 2);
      await expectWedge(page, 1);
    };
    await expectTrueMap();
    await page.setViewportSize(PHONE);
    await page.waitForFunction((map) => document.querySelector(`${map} canvas`).width < 720, MAP);
    await expectTrueMap();
    await page.emulateMedia({ media: "print" });
    await expectTrueMap();
    expect(await page.isVisible("#time-slider")).toBe(false);
    expect(await page.isVisible("#head-map canvas")).toBe(true);
  });

  test("a flat section opens exaggerated, says so, and can be set to true aspect", async () => {
    const page = await open(verification({ width: 5000, height: 50 }));
    expect(await aspectOf(page)).toBeCloseTo(5, 2);
    expect(await page.textContent(MAP)).toContain("Vertical exaggeration 20×");
    await page.selectOption(".exaggeration-choice", { label: "True aspect" });
    expect((await aspectOf(page)) / 100).toBeCloseTo(1, 1);
    expect(await page.textContent(MAP)).not.toContain("exaggeration");
  });

  test.each([
    [11, 1, "2×", 5.5, "Vertical exaggeration 2×"],
    [1, 40, "10×", 0.25, "Horizontal exaggeration 10×"],
  ])("a domain of %d by %d is true to scale until exaggerated", async (width, height, label, aspect, notice) => {
    const page = await open(verification({ width, height }));
    expect((await aspectOf(page)) / (width / height)).toBeCloseTo(1, 1);
    await page.selectOption(".exaggeration-choice", { label });
    expect(await aspectOf(page)).toBeCloseTo(aspect, 2);
    expect(await page.textContent(MAP)).toContain(notice);
  });

  test("each slice of a volume shows the field where it lies, and only sections are exaggerated", async () => {
    const page = await open(coast({ counts: [72, 8, 5] }));
    const view = (index) => `${MAP} [data-view="${index}"]`;
    const salt = (x, y, z) => sequential(saltAt(x, y, z, 1) / SEA_SALINITY);
    await expectColour(page, view(0), [2 / 3, 0.25], salt(2000, 500, -22));
    await expectColour(page, view(2), [0.5, 0.75], salt(1500, 1500, -50));
    const height = 60 + 3 * Math.sin((5 * 750) / 2000);
    await expectColour(page, view(3), [0.6, 20 / height], salt(1800, 750, -30));
    expect(await aspectOf(page, view(0))).toBeCloseTo(1.5, 2);
    expect(await aspectOf(page, view(3))).toBeCloseTo(300 / height, 1);
    expect(await page.locator(`${view(3)} .map-names text`).allTextContents()).toEqual(["Main", "Standby"]);
    expect(await page.locator(`${view(1)} .boundary-area`).count()).toBe(1);
    expect(await page.locator(`${view(2)} .boundary-area`).count()).toBe(0);
    const [plan, trace] = [await boxOf(page, `${view(0)} canvas`), await boxOf(page, `${view(0)} .trace path`)];
    expect((plan.bottom - trace.bottom) / plan.height).toBeCloseTo(750 / 2000, 2);
  });

  test("a plan names its few wells, and keeps its colours for what lies outside their cones", async () => {
    const page = await open(wellField(3));
    const texts = (selector) => page.locator(`#head-map ${selector}`).allTextContents();
    expect(await texts(".map-names text")).toEqual(["PW-1", "PW-2", "PW-3"]);
    expect(await texts(".map .tag.boundary")).toEqual(["A", "C", "D"]);
    expect(await texts(".legend li")).toContain("Brecharge (whole area)");
    expect(await texts(".isoline-labels text")).toEqual(expect.arrayContaining(["47", "48", "49"]));
    expect(await page.textContent("#head-map .colour-bar")).toMatch(/^23\.8.*compressed below 43/);
  });

  test("a hundred wells are named only under the pointer, and leave observations their tags", async () => {
    const page = await open(wellField(100), PHONE);
    const count = (selector) => page.locator(`#head-map .map ${selector}`).count();
    expect([await count(".well"), await count(".map-names text"), await count(".tag.point")]).toEqual([100, 0, 2]);
    const { width, height } = await boxOf(page, "#head-map canvas");
    await page.hover("#head-map canvas", { position: { x: 0.6 * width, y: 0.5 * height } });
    expect(await page.textContent("#head-map .tooltip strong")).toBe("PW-1");
  });

  test("a plume far below its source concentration still has isolines", async () => {
    const data = verification();
    data.fields[1].bounds.maximum *= 100;
    const page = await open(data);
    expect(await page.locator(`${MAP} .isoline-labels text`).allTextContents()).toContain("20");
  });

  test("a diverged surrogate is not shown as agreeing with the full model", async () => {
    const page = await open(diverged());
    expect(await page.textContent(`${DIFFERENCE} .colour-bar`)).toContain("no values");
  });

  test("observations in one borehole keep separate tags, and long ones fit a phone", async () => {
    const data = verification();
    const [piezometer] = data.observations;
    const tiny = piezometer.full.map((head) => head / 1e8);
    data.observations = [piezometer, { ...piezometer, name: "deep_".repeat(12), full: tiny, reduced: tiny }];
    const page = await open(data, PHONE);
    const [first, second] = await Promise.all([1, 2].map((n) => boxOf(page, `${MAP} .point:has(:text-is("${n}"))`)));
    expect(Math.hypot(first.x - second.x, first.y - second.y)).toBeGreaterThan(first.width);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  });

  test("names stay text", async () => {
    const name = `</script><script>throw 1</script><!--<img src=x> "'$&$\` 井戸 بئر &amp;`;
    const page = await open(namedThroughout(name));
    const places = ["title", "h1", ".description", "#failure", "#warnings", "footer", `${MAP} .legend:has(.boundary)`];
    places.push("#observation-table", "#observation-figure .axis-title", "#water-rates .legend", "#setup-1 td");
    for (const place of places) expect(await page.textContent(place), place).toContain(name);
    expect(await page.getAttribute("#setup-1 td", "data-column")).toBe(name);
    expect(await page.locator("img, script:not([type])").count()).toBe(1);
  });

  // Maps: two fields, their differences and two modes of each. Charts: the error, two observations, the budget
  // and two spectra.
  test.each([
    { variant: verification, maps: 8, charts: 6, sliders: 1 },
    { variant: simulation, maps: 2, charts: 3, sliders: 1 },
    { variant: prediction, maps: 6, charts: 5, sliders: 1 },
    { variant: steady, maps: 8, charts: 2, sliders: 0 },
    { variant: failedAtOnce, maps: 2, charts: 0, sliders: 0 },
    { variant: constantFields, maps: 4, charts: 2, sliders: 1 },
    { variant: diverged, maps: 8, charts: 6, sliders: 1 },
    { variant: pumpingTest, maps: 1, charts: 2, sliders: 1 },
    { variant: coast, maps: 28, charts: 6, sliders: 1 },
    { variant: dimensionless, maps: 8, charts: 6, sliders: 1 },
  ])("$variant.name draws its figures within the width of a phone", async ({ variant, ...counts }) => {
    const page = await open(variant(), PHONE);
    const { markup, ...found } = await page.evaluate(() => {
      const count = (selector) => document.querySelectorAll(selector).length;
      for (const script of document.querySelectorAll("script")) script.remove();
      return {
        maps: count("canvas"),
        charts: count("[data-chart] > svg"),
        sliders: count("#time-slider"),
        width: document.documentElement.scrollWidth,
        markup: document.querySelector("main").innerHTML,
      };
    });
    expect(found).toEqual({ ...counts, width: PHONE.width });
    expect(markup.match(/.{0,40}(NaN|undefined|Infinity|\(\))/)?.[0]).toBeUndefined();
  });
});
