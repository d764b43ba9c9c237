import { existsSync, readFileSync } from "node:fs";
import { inverse, Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { calibrate, loadModel, simulate, train } from "../../../../src/index.js";
import { chromiumPath, launchBrowser, openPage } from "../../../support/browser.js";
import { modelFrom } from "../../../support/models.js";
import { command, diagnosticsOf, folderWith } from "../../samples.js";
import { DESIGN, HEADS, PLACES, strip, stripData } from "./strip.js";

const NORMAL = DESIGN.transpose().mmul(DESIGN);
const REGRESSION = solve(DESIGN, Matrix.columnVector(HEADS));
const SQUARES = DESIGN.mmul(REGRESSION).sub(Matrix.columnVector(HEADS)).norm() ** 2;
const calibrated = async (model, options = {}) => calibrate(await modelFrom(model), options);

/** To a twentieth of a standard deviation, and its width to 1%. */
function expectIntervals({ intervals }, centres, covariance, quantile) {
  for (const [i, [low, high]] of Object.values(intervals).entries()) {
    const deviation = Math.sqrt(covariance.get(i, i));
    expect(Math.abs((low + high) / 2 - centres.get(i, 0))).toBeLessThan(deviation / 20);
    expect((high - low) / 2 / (quantile * deviation)).toBeCloseTo(1, 2);
  }
}

describe.each([false, true])("with full: %s", (full) => {
  test("a linear model gives the estimates, intervals and correlation of linear regression", async () => {
    const summary = await calibrated(strip(), { full });
    const covariance = inverse(NORMAL).mul(SQUARES / 8);
    // Student's t for 8 degrees of freedom.
    expectIntervals(summary, REGRESSION, covariance, 2.306);
    expect(summary.correlations.R.q).toBeCloseTo(
      covariance.get(0, 1) / Math.sqrt(covariance.get(0, 0) * covariance.get(1, 1)),
      4,
    );
    expect(summary.rmse).toBeCloseTo(Math.sqrt(SQUARES / 10), 4);
    expect(summary).toMatchObject({ converged: true, unidentified: [], warnings: [] });
    expect(summary.reducedRuns === 0).toBe(full);
  });

  test("a prior and stated deviations give Bayes's normal posterior", async () => {
    const priors = { q: { mean: 0.8, deviation: 0.1 } };
    const summary = await calibrated(strip({ data: stripData({ deviation: "20 cm" }), priors }), { full });
    const covariance = inverse(Matrix.div(NORMAL, 0.04).add(Matrix.diag([0, 100])));
    const pull = DESIGN.transpose()
      .mmul(Matrix.columnVector(HEADS))
      .div(0.04)
      .add(Matrix.columnVector([0, 80]));
    expectIntervals(summary, covariance.mmul(pull), covariance, 1.96);
  });

  test("a parameter stops at its bound, and the other makes up for it", async () => {
    const parameters = { R: { value: 2e-4, range: [0, 6e-4] }, q: { value: 1, range: [-1, 2] } };
    const summary = await calibrated(strip({}, { parameters }), { full });
    const rest = Matrix.columnVector(HEADS).sub(DESIGN.getColumnVector(0).mul(6e-4));
    expect(summary.parameters.R).toBe(6e-4);
    expect(summary.parameters.q).toBeCloseTo(solve(DESIGN.getColumnVector(1), rest).get(0, 0), 3);
    expect(summary.warnings).toContainEqual(expect.stringContaining("pushes R to the end"));
  });

  test("parameters that cancel, or do nothing, are named", async () => {
    const parameters = {
      K: { value: 10, range: [1, 100], scale: "log" },
      f: { value: 1, range: [0.1, 10], scale: "log" },
      Ss: { value: 1e-4, range: [1e-5, 1e-3] },
      R: 1e-3,
      q: { value: 1, range: [-1, 2] },
    };
    const materials = [{ conductivity: "K * f", specificStorage: "Ss", thickness: 10 }];
    const summary = await calibrated(strip({}, { parameters, materials }), { full });
    expect(summary.unidentified).toEqual(["K", "f", "Ss"]);
    expect(summary.warnings.join()).toMatch(/identify Ss: what was measured hardly.*identify K and f: other/);
    // Heads depend on R / (K·f) alone.
    expect(summary.parameters.K * summary.parameters.f).toBeCloseTo((20 * 1e-3) / REGRESSION.get(0, 0), 0);
  });
});

test("weights change the estimates as in weighted regression", async () => {
  const weights = PLACES.map((x) => (x <= 300 ? 10 : x === 1000 ? 0 : 1));
  const summary = await calibrated(strip({ data: stripData().map((entry, i) => ({ ...entry, weight: weights[i] })) }));
  const [design, heads] = [DESIGN.clone(), Matrix.columnVector(HEADS)].map((each) => each.mulColumnVector(weights));
  const expected = solve(design, heads);
  expect(summary.measurements).toBe(9);
  expect(summary.parameters.q).toBeCloseTo(expected.get(1, 0), 2);
  expect(summary.objective).toBeCloseTo(design.mmul(expected).sub(heads).norm() ** 2, 3);
});

test("a parameter that no surrogate can vary is fitted on the full model, with a warning", async () => {
  const parameters = { b: { value: 20, range: [5, 30] }, R: 1e-3, q: 0.5 };
  const summary = await calibrated(strip({}, { parameters, materials: [{ conductivity: 20, thickness: "b" }] }));
  const shape = DESIGN.mmul(Matrix.columnVector([1e-3, 0.5]));
  expect(summary.parameters.b).toBeCloseTo(10 / solve(shape, Matrix.columnVector(HEADS)).get(0, 0), 2);
  expect(summary).toMatchObject({ reducedRuns: 0, warnings: [expect.stringContaining("every run is a full one")] });
});

test("a given surrogate serves its own model, and no other", async () => {
  const { surrogate } = await train(await modelFrom(strip()));
  const summary = await calibrated(strip({ vary: ["q", "R"] }), { surrogate, parameters: { q: 0 } });
  expect(summary.parameters.q).toBeCloseTo(REGRESSION.get(1, 0), 2);
  const other = strip({}, { materials: [{ conductivity: 30, thickness: 10 }] });
  expect(await diagnosticsOf(calibrated(other, { surrogate }))).toMatchObject([
    { cause: expect.stringMatching(/differs.*materials/) },
  ]);
});

test("MCMC gives Student's t posterior of a regression whose noise is unknown", async () => {
  const { posterior, intervals, converged } = await calibrated(strip({ method: "mcmc", samples: 8000 }));
  const scale = Math.sqrt(inverse(NORMAL).get(1, 1) * (SQUARES / 8));
  const { mean, deviation, effectiveSamples } = posterior.parameters.q;
  expect(converged).toBe(true);
  expect(effectiveSamples).toBeGreaterThan(1500);
  expect(Math.abs(mean - REGRESSION.get(1, 0))).toBeLessThan(0.1 * scale);
  expect(deviation / (scale * Math.sqrt(8 / 6))).toBeCloseTo(1, 1);
  expect(Math.abs((intervals.q[1] - intervals.q[0]) / (2 * 2.306 * scale) - 1)).toBeLessThan(0.08);
  expect(posterior.likelihoodError).toBeLessThan(0.2);
});

describe("pilot points", () => {
  const grid = [150, 450, 750].flatMap((x) => [100, 300, 500].map((y) => [x, y]));
  const aquifer = (conductivity, calibration?) => ({
    units: { length: "m", time: "d" },
    physics: "flow",
    mesh: { box: { x: [0, 900], y: [0, 600], cells: [18, 12] } },
    materials: [{ name: "sand", conductivity, thickness: 10 }],
    boundaries: [{ where: "left", head: 0 }, { recharge: 2e-3 }],
    wells: [{ name: "pump", at: [600, 300], radius: 0.1, pumping: 600 }],
    time: "steady",
    observations: grid.map((at, i) => ({ name: `p${i}`, at })),
    calibration,
  });
  const fitted = async (regularization, options?) => {
    const { observations } = (await simulate(await modelFrom(aquifer("10 * 4^(x / 900)")))).summary;
    const data = Object.entries(observations).map(([observation, value]) => ({ observation, value, deviation: 0.002 }));
    const variogram = { model: "exponential", partialSill: 0.5, range: 600 };
    const pilotPoints = { name: "k", spacing: 200, value: 40, range: [1, 200] };
    const model = await modelFrom(aquifer({ pilotPoints, variogram }, { vary: ["sand"], data, regularization }));
    const [{ names, points }] = model.setup.parameterFields;
    const summary = await calibrate(model, options);
    return { summary, points, values: names.map((name) => summary.parameters[name]) };
  };

  test("more of them than data find a smooth field, as the full model does, in far fewer runs", async () => {
    const [reduced, full] = [await fitted(1), await fitted(1, { full: true })];
    expect(reduced.values.length).toBeGreaterThan(grid.length);
    expect(reduced.summary.rmse).toBeLessThan(0.002);
    for (const [i, value] of reduced.values.entries()) {
      expect(Math.abs(Math.log(value / (10 * 4 ** (reduced.points[i][0] / 900))))).toBeLessThan(0.25);
      expect(Math.abs(Math.log(value / full.values[i]))).toBeLessThan(0.03);
    }
    expect(reduced.summary.fullRuns).toBeLessThan(full.summary.fullRuns / 8);
  });

  test("strong regularisation leaves them equal, at a level that the data choose", async () => {
    const { values } = await fitted(1e5);
    expect(Math.max(...values) / Math.min(...values)).toBeLessThan(1.001);
    expect(values[0]).toBeGreaterThan(10);
    expect(values[0]).toBeLessThan(20);
  });
});

test("five layers of a Henry section are recovered within their intervals", async () => {
  const summary = await calibrate(await loadModel("datasets/henry-calibration.yaml"));
  for (const [name, truth] of Object.entries({ K1: 430, K2: 1200, K3: 600, K4: 1500, K5: 800 })) {
    const [low, high] = summary.intervals[name];
    expect([low < truth, truth < high, high / low < 1.3]).toEqual([true, true, true]);
  }
  expect(summary.fullRuns).toBeLessThanOrEqual(5);
});

describe("the command", () => {
  const HOSTILE = "=</script><b>x";
  const run = async () => {
    const model = strip({ method: "mcmc", samples: 1000 });
    model.observations[0].name = HOSTILE;
    model.calibration.data[0].observation = HOSTILE;
    const path = folderWith({ "model.json": JSON.stringify(model) });
    return { path, ...(await command("calibrate", path("model.json"), { out: path("out"), jobs: 1 })) };
  };

  test("prints the estimates, and writes tables that agree with them", async () => {
    const { path, status, stdout } = await run();
    const rows = (file) =>
      readFileSync(path(`out/${file}`), "utf8")
        .trim()
        .split("\n")
        .map((line) => line.split(","));
    expect(status).toBe(0);
    expect(stdout).toMatch(/q +0\.\d+.* \(95%: .* to .*\)/);
    expect(Number(rows("parameters.csv")[2][1])).toBeCloseTo(REGRESSION.get(1, 0), 2);
    const [name, , measured, simulated, residual] = rows("residuals.csv")[1];
    expect([name, Number(measured)]).toEqual([`'${HOSTILE}`, HEADS[0]]);
    expect(Number(residual)).toBeCloseTo(measured - simulated, 12);
    expect(rows("posterior.csv")).toHaveLength(1001);
  });

  test("removes the draws of an earlier calibration", async () => {
    const path = folderWith({ "model.json": JSON.stringify(strip()), "posterior.csv": "R,q\n0,0\n" });
    const { status } = await command("calibrate", path("model.json"), { out: path("."), jobs: 1 });
    expect([status, existsSync(path("posterior.csv"))]).toEqual([0, false]);
  });

  test("never writes its results over the measurements", async () => {
    const table = `name,value\n${PLACES.map((x, i) => `p${x},${HEADS[i]}\n`).join("")}`;
    const model = strip({ data: [{ file: "observations.csv" }] });
    const path = folderWith({ "model.json": JSON.stringify(model), "observations.csv": table });
    const { status, stderr } = await command("calibrate", path("model.json"), { out: path("."), jobs: 1 });
    expect([status, readFileSync(path("observations.csv"), "utf8")]).toEqual([2, table]);
    expect(stderr).toContain("would overwrite");
  });

  test.skipIf(!chromiumPath)("writes a report that draws every chart, and shows names as text", async () => {
    const { path } = await run();
    const browser = await launchBrowser();
    try {
      const { page, errors, requests } = await openPage(browser, path("out/report.html"));
      expect([errors, requests]).toEqual([[], []]);
      expect(await page.locator("[data-chart] > svg").count()).toBe(7);
      expect(await page.locator("#fit-table").innerText()).toContain(HOSTILE);
    } finally {
      await browser.close();
    }
  });
});
