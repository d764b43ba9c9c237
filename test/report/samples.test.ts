import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { predict, train, verifySamples } from "../../src/index.js";
import type { SamplesData } from "../../src/report/samples/data.js";
import { renderSamplesReport } from "../../src/report/samples/render.js";
import { chromiumPath, launchBrowser, type OpenedPage, openPage } from "../support/browser.js";
import { modelFrom } from "../support/models.js";
import { visibleText } from "./text.js";

const PHONE = { width: 360, height: 740 };
const folder = mkdtempSync(join(tmpdir(), "halocline-samples-"));
afterAll(() => rmSync(folder, { recursive: true }));

const scenario = (K, error, estimate, full = 8) => ({
  values: [K, 3],
  nrmse: [error, error / 10],
  estimate: [estimate, error / 5],
  seconds: { full, reduced: 0.2 },
});
const failed = (failure = "The surrogate diverged at time 3 d.") => ({
  ...scenario(50, Number.NaN, Number.NaN, 0.01),
  failure,
});
const SOUND = [scenario(1, 1e-4, 1e-4, 7), scenario(10, 1e-3, 4e-3), scenario(100, 4e-3, 1e-3, 9)];

function check(scenarios = SOUND, name = "K"): SamplesData {
  return {
    title: name,
    modelFile: "coast.yaml",
    version: "1.0.0",
    created: "2026-01-01T00:00:00Z",
    fields: ["concentration", "head"],
    training: {
      snapshots: 400,
      fullRuns: 10,
      superposes: false,
      ranges: [
        { name, unit: "m/d", range: [1, 100], isLogarithmic: true },
        { name: "Q", unit: "", range: [2, 4], isLogarithmic: false },
      ],
    },
    trainSeconds: 100,
    tolerance: 5e-3,
    scenarios,
  };
}

const textOf = (data) => visibleText(renderSamplesReport(data));

describe("the verdict on unseen scenarios", () => {
  test("comes first, with the worst error, the estimates and the cost", () => {
    const text = textOf(check());
    expect(text).toContain("Summary Tolerance met. The error is within the allowed 0.5% in 3 of 3 scenarios.");
    expect(text).toContain("Largest error 0.4% NRMSE of concentration");
    expect(text).toContain("Error estimates 5 of 6");
    expect(text).toContain("Speed-up 40× 200 ms against 8 s");
    // 100 s of training over 7.8 s saved per run.
    expect(text).toContain("repays its training after 13 runs");
  });

  test("counts the misses that the estimate would not have warned of", () => {
    const text = textOf(check([...SOUND, scenario(5, 6e-3, 4e-3), scenario(6, 6e-3, 7e-3)]));
    expect(text).toContain("Tolerance not met. The error is within the allowed 0.5% in 3 of 5 scenarios.");
    expect(text).toContain("The estimate missed 1 scenario over the tolerance.");
  });

  test("holds a failure against the surrogate, and does not time it", () => {
    const text = textOf(check([SOUND[1], failed(), failed()]));
    expect(text).toMatch(/Tolerance not met\..*2 scenarios failed/);
    expect(text).toContain("2 The surrogate diverged at time 3 d.");
    expect(text).toContain("Speed-up 40×");
  });

  test("claims nothing when every scenario failed, or no tolerance is stated", () => {
    expect(textOf(check([failed()]))).not.toMatch(/Tolerance met|Speed-up|Break-even|Largest error/);
    expect(textOf({ ...check(), tolerance: undefined })).not.toMatch(/Tolerance (not )?met/);
  });
});

test("the pages of a trained model keep the units that its author wrote", async () => {
  const surrogate = await train(
    await modelFrom({
      units: { length: "m", time: "d" },
      physics: "flow",
      mesh: { box: { x: [0, 100], y: [0, 50], cells: [8, 2] } },
      parameters: {
        K: { value: 2, range: [1, 4] },
        rain: { value: "160 mm/yr", range: ["120 mm/yr", "220 mm/yr"] },
      },
      materials: [{ conductivity: "K", specificStorage: 0.01, thickness: 10 }],
      boundaries: [
        { where: "left", head: 0 },
        { name: "rain", recharge: "rain" },
      ],
      initial: { head: 0 },
      time: { end: "1 yr", step: "0.1 yr" },
    }),
  ).then((result) => result.surrogate);
  const written = () => visibleText(readFileSync(join(folder, "report.html"), "utf8"));

  const { samples } = await verifySamples(surrogate, 2, { out: folder });
  expect(written()).toContain("rain 120 mm/yr 220 mm/yr");
  expect(written()).toContain(` ${Math.round(samples[0].parameters.rain * 365_250)} `);

  await predict(surrogate, { out: folder, parameters: { K: 5 } });
  expect(written()).toContain("ran to t = 1 yr in 10 steps");
  expect(written()).toContain("K 1 m/d 4 m/d 5 m/d outside the range rain 120 mm/yr 220 mm/yr 160 mm/yr");
  expect(written()).toMatch(/Estimated error \d.*Validation at the end of training, on 4 full runs/);
});

describe.skipIf(!chromiumPath)("the page of unseen scenarios in a browser", () => {
  let browser: Browser;
  let opened: OpenedPage;

  async function open(data, viewport = PHONE) {
    const path = join(folder, "samples.html");
    writeFileSync(path, renderSamplesReport(data));
    opened = await openPage(browser, path, viewport);
    return opened.page;
  }

  /** The centres of the points of a chart's first series, as shares of its axes. */
  const pointsOf = (page, chart) =>
    page.$eval(chart, (host) => {
      const [across, up] = ["x", "y"].map((axis) => host.querySelector(`[data-axis="${axis}"] path`).getBBox());
      const starts = host
        .querySelector("[data-series]")
        .getAttribute("d")
        .matchAll(/M([^,]+),([^a]+)/g);
      return [...starts].map(([, x, y]) => [(Number(x) + 2.25 - across.x) / across.width, 1 - (y - up.y) / up.height]);
    });
  const near = (points) => points.map((point) => point.map((share) => expect.closeTo(share, 2)));

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterEach(async () => {
    expect([opened.errors, opened.requests]).toEqual([[], []]);
    await opened.page.close();
  });
  afterAll(() => browser?.close());

  test("points lie where logarithmic axes put them", async () => {
    const page = await open(check(), { width: 900, height: 700 });
    // Errors run from 0.01% to 1%, and K from 1 to 100.
    const at = (percent) => Math.log10(percent / 0.01) / 2;
    expect(await pointsOf(page, "#estimate-figure [data-chart]")).toEqual(
      near([
        [0, 0],
        [0.5, at(0.4)],
        [at(0.4), 0.5],
      ]),
    );
    const places = (await pointsOf(page, "#parameter-figure [data-chart]")).map(([across]) => [across]);
    expect(places).toEqual(near([[0], [0.5], [1]]));
  });

  test("the band covers 0.5 to 10 times the true error", async () => {
    const page = await open(check());
    const covered = await page.$eval("#estimate-figure [data-chart]", (host) => {
      const { x, y, width, height } = host.querySelector(".parity").getBBox();
      return [0.45, 0.55, 9, 11].map((factor) => {
        const up = 0.3 + Math.log10(factor) / 2;
        return host.querySelector(".band").isPointInFill(new DOMPoint(x + 0.3 * width, y + (1 - up) * height));
      });
    });
    expect(covered).toEqual([false, true, true, false]);
  });

  test("names and causes stay text", async () => {
    const name = `</script><b>x<!--"'$&`;
    const page = await open(check([...SOUND, failed(name)], name));
    const places = ["title", "h1", "#parameter-figure h4", "#parameter-figure .title", "#range-table"];
    for (const place of [...places, "#scenario-table thead", "#failure-table td"])
      expect(await page.textContent(place), place).toContain(name);
    expect(await page.locator("b:not(.number)").count()).toBe(0);
  });

  test.each([
    ["one scenario", check([SOUND[1]]), 4, 0],
    ["a failure", check([...SOUND, failed()], "long_".repeat(9)), 4, 2],
    ["failures alone", check([failed()]), 0, 0],
    ["an exact surrogate", check([scenario(3, 0, 0)]), 0, 0],
    ["a missing estimate", check([scenario(3, 1e-14, Number.NaN)]), 3, 0],
  ])("with %s it fits a phone", async (_, data, charts, crossed) => {
    const page = await open(data);
    expect(await page.locator("[data-chart] > svg").count()).toBe(charts);
    expect(await page.locator("[data-chart] > svg > .missing").count()).toBe(crossed);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
    expect((await page.innerHTML("main")).match(/.{0,40}(NaN|undefined|Infinity)/)?.[0]).toBeUndefined();
  });
});
