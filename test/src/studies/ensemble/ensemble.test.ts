import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { ensemble, loadModel, simulate, train } from "../../../../src/index.js";
import { chromiumPath, launchBrowser, openPage } from "../../../support/browser.js";
import { figure } from "../../../support/measures.js";
import { modelFrom } from "../../../support/models.js";
import { start } from "../../../support/processes.js";
import { command, diagnosticsOf, edited, folderWith, RANGED_HENRY, RANGED_WATER_TABLE } from "../../samples.js";
import { strip } from "../calibration/strip.js";

const uncertain = (section, entries = {}) => strip({}, { calibration: undefined, ensemble: section, ...entries });
const studied = async (model, options = {}) => ensemble(await modelFrom(model), options);
const rowsOf = (path) => parse(readFileSync(path), { columns: true, cast: true });

describe.each(["latin-hypercube", "sobol"])("by %s points", (sampling) => {
  test("normal inputs to a linear aquifer give the normal distribution's quantiles, risks and maps", async () => {
    // p1000 = 2500 R + 5 q has the mean 7.5 and the deviation √(0.75² + 1²) = 1.25.
    const { summary, maps, coordinates } = await studied(
      uncertain({
        members: 2048,
        sampling,
        distributions: { R: { mean: 2e-3, deviation: 3e-4 }, q: { mean: 0.5, deviation: 0.2 } },
        thresholds: [
          { name: "high", observation: "p1000", above: 8.75 },
          { name: "wet", field: "head", above: 8.75 },
        ],
      }),
    );
    const { mean, deviation, quantiles } = summary.statistics.p1000;
    expect(mean).toBeCloseTo(7.5, 2);
    expect(deviation).toBeCloseTo(1.25, 1);
    expect(Math.abs(quantiles["0.95"] - (7.5 + 1.645 * 1.25))).toBeLessThan(0.1);
    const { probability, low, high } = summary.exceedance.high.atEnd;
    expect([low < 0.1587, 0.1587 < high, high - low < 0.04]).toEqual([true, true, true]);
    const [near, far] = [0, 1000].map((x) => coordinates.x.indexOf(x));
    const { fields } = maps.at(-1);
    expect([fields["probability.wet"][near], fields["probability.wet"][far]]).toEqual([
      0,
      expect.closeTo(probability, 6),
    ]);
    expect(fields["head.deviation"][far]).toBeCloseTo(deviation, 4);
    expect([summary.toleranceMet, summary.fullRuns < 30]).toEqual([true, true]);
  });
});

test("Sobol indices are the Ishigami function's", async () => {
  const angle = { value: 0, range: [-Math.PI, Math.PI] };
  const entries = {
    parameters: { a: angle, b: angle, c: angle },
    boundaries: [{ where: "left", head: "sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * sin(a)" }],
    observations: [{ name: "f", at: [500, 50] }],
  };
  const { summary } = await studied(uncertain({ members: 16, sensitivity: 8192 }, entries));
  const [ofA, ofB, ofBoth] = [(1 + (0.1 * Math.PI ** 4) / 5) ** 2 / 2, 49 / 8, (8 * 0.01 * Math.PI ** 8) / 225];
  const shares = [ofA, ofA + ofBoth, ofB, ofB, 0, ofBoth].map((part) => part / (ofA + ofB + ofBoth));
  const found = ["a", "b", "c"].flatMap((name) => [
    summary.sensitivity.f[name].first,
    summary.sensitivity.f[name].total,
  ]);
  const errors = found.map(({ value }, index) => Math.abs(value - shares[index]));
  expect(figure("largest error of a Sobol index", Math.max(...errors))).toBeLessThan(0.015);
  for (const [index, { low, high }] of found.entries()) expect(errors[index]).toBeLessThan(high - low);
});

test("members that a narrow surrogate doubts are run at full order, and teach it", async () => {
  const narrow = edited(RANGED_HENRY, { "[600, 1300]": "[850, 880]", "[4, 8]": "[5.6, 5.8]" });
  const { surrogate } = await train(await modelFrom(narrow));
  const [model, path] = [await modelFrom(RANGED_HENRY), folderWith()];
  const { summary } = await ensemble(model, { surrogate, members: 150, out: path("out") });
  expect([summary.updates > 0, summary.fullRuns < 60]).toEqual([true, true]);
  expect(summary.toleranceMet).toBe(true);
  const members = rowsOf(path("out/members.csv"));
  expect(members).toHaveLength(150);
  for (const { K, Q, toe } of members.slice(-5))
    expect(Math.abs((await simulate(model, { parameters: { K, Q } })).summary.observations.toe - toe)).toBeLessThan(
      0.01,
    );
});

test("members that fail are listed, widen the interval, and make the command exit with 1", async () => {
  const section = { members: 20, vary: ["q"], thresholds: [{ observation: "p1000", above: -100 }] };
  const boundaries = [{ where: "left", head: "abs(q + 0.7) < 0.29 ? sqrt(-1) : q" }];
  const path = folderWith({ "m.json": JSON.stringify(uncertain(section, { boundaries })) });
  const { status, stdout } = await command("ensemble", path("m.json"), {
    out: path("out"),
    full: true,
    json: true,
    jobs: 1,
  });
  // The head has no value in a fifth of the range.
  expect([status, JSON.parse(stdout).failedMembers]).toEqual([1, 4]);
  expect(rowsOf(path("out/failures.csv")).map(({ q }) => q < -0.4)).toEqual(Array(4).fill(true));
  expect(rowsOf(path("out/members.csv"))).toHaveLength(20);
});

test("a table of draws keeps its rows together", async () => {
  // Both rows give p1000 = 10.
  const model = JSON.stringify(uncertain({ members: 10, table: "draws.csv" }));
  const path = folderWith({ "m.json": model, "draws.csv": "R,q\n0.002,1\n0.004,0\n" });
  const { summary } = await ensemble(await loadModel(path("m.json")));
  expect(summary.statistics.p1000.deviation).toBeLessThan(1e-6);
  expect(summary.statistics.p500).toMatchObject({ minimum: expect.closeTo(6.25, 4), maximum: expect.closeTo(7.5, 4) });
});

test("each member draws a random field anew, at full order", async () => {
  const conductivity = {
    random: { mean: 20 },
    variogram: { model: "exponential", partialSill: 0.1, range: 300 },
    log: true,
  };
  const entries = { parameters: { R: 2e-3, q: 1 }, materials: [{ conductivity, thickness: 10 }] };
  const { summary } = await studied(uncertain({ members: 8 }, entries));
  expect([summary.fullMembers, summary.statistics.p1000.deviation > 0.1]).toEqual([8, true]);
  expect(summary.warnings.join()).toContain("a surrogate cannot follow");
});

test("a fault in a distribution is named", async () => {
  const distributions = { R: { type: "uniform", mean: 1 }, k: { mean: 1 } };
  const faults = await diagnosticsOf(studied(uncertain({ distributions })));
  expect(faults.map(({ setting }) => setting).sort()).toEqual(["ensemble.distributions.R", "ensemble.distributions.k"]);
});

test("threads change no member", async () => {
  const path = folderWith({ "m.yaml": RANGED_WATER_TABLE });
  const membersOn = async (jobs) => {
    const { status, stderr } = await start([
      "ensemble",
      path("m.yaml"),
      "--members",
      "300",
      "--jobs",
      jobs,
      "--out",
      path(jobs),
    ]).ended;
    expect(status, stderr).toBe(0);
    return readFileSync(path(`${jobs}/members.csv`), "utf8");
  };
  expect(await membersOn("2")).toBe(await membersOn("1"));
});

test.skipIf(!chromiumPath)("the report draws its bands and maps, and keeps names as text", async () => {
  const name = "</script><b>x";
  const thresholds = [
    { name, observation: "level", below: 8 },
    { field: "head", below: 9.5 },
  ];
  const path = folderWith();
  await studied(`${RANGED_WATER_TABLE}ensemble: ${JSON.stringify({ members: 40, thresholds, sensitivity: 16 })}`, {
    out: path("out"),
  });
  const browser = await launchBrowser();
  try {
    const { page, errors } = await openPage(browser, path("out/report.html"));
    expect(await page.textContent("main")).toContain(name);
    expect([
      (await page.locator("canvas").count()) > 0,
      (await page.locator("svg[role=img]").count()) > 1,
      errors,
    ]).toEqual([true, true, []]);
  } finally {
    await browser.close();
  }
});
