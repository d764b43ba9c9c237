// On the strip, p1000 = 2500 R + 5 q and p500 = 1875 R + 2.5 q, so every optimum is known.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { optimize, simulate } from "../../../../src/index.js";
import { chromiumPath, launchBrowser, openPage } from "../../../support/browser.js";
import { modelFrom } from "../../../support/models.js";
import { command, diagnosticsOf, folderWith, RANGED_HENRY, RANGED_WATER_TABLE } from "../../samples.js";
import { strip } from "../calibration/strip.js";

const problem = (optimization, entries = {}) => strip({}, { calibration: undefined, optimization, ...entries });
const optimized = async (model, options = {}) => optimize(await modelFrom(model), options);
const VERTEX = { maximize: "600 * R + q", constraints: ["p1000 <= 10", "p500 <= 6", "p100 <= 50"] };

describe.each([false, true])("with full: %s", (full) => {
  test("a linear program ends at its vertex, with the dual's prices", async () => {
    const summary = await optimized(problem(VERTEX), { full });
    expect(summary).toMatchObject({ feasible: true, converged: true, linear: true });
    expect(summary.parameters.R).toBeCloseTo(1.6e-3, 7);
    expect(summary.parameters.q).toBeCloseTo(1.2, 4);
    // 2500 a + 1875 b = 600 and 5 a + 2.5 b = 1.
    expect(summary.constraints.map(({ shadowPrice }) => shadowPrice)).toEqual(
      [0.12, 0.16, 0].map((price) => expect.closeTo(price, 4)),
    );
    expect(summary.constraints.map(({ binding }) => binding)).toEqual([true, true, false]);
  });

  test("a curved objective ends where it touches its limit", async () => {
    const summary = await optimized(problem({ maximize: "R * q", constraints: ["p1000 <= 10"] }), { full });
    expect(summary.objective / 2e-3).toBeCloseTo(1, 3);
    expect(summary.parameters.q).toBeCloseTo(1, 1);
  });

  test("an equality is kept, and a kink does not stall the search", async () => {
    const summary = await optimized(problem({ minimize: "abs(p500 - 5)", constraints: ["p1000 == 8"] }), { full });
    expect([summary.parameters.R * 1000, summary.parameters.q]).toEqual(
      [1.6, 0.8].map((value) => expect.closeTo(value, 3)),
    );
  });

  test("a decision that enters the equations nonlinearly is found too", async () => {
    const entries = {
      parameters: { R: 2e-3, q: 1, K: { value: 80, range: [5, 100], scale: "log" } },
      materials: [{ conductivity: "K", thickness: 10 }],
    };
    const summary = await optimized(problem({ minimize: "K", constraints: ["p1000 <= 8"] }, entries), { full });
    expect(summary).toMatchObject({ feasible: true, converged: true, linear: false });
    expect(summary.objective / 25).toBeCloseTo(1, 2);
    expect(summary.observations.p1000).toBeLessThanOrEqual(8);
  });

  test("an infeasible problem names just the constraints that conflict", async () => {
    const constraints = ["p100 <= 50", "p500 >= 6.2", "q >= 0", "p1000 <= 8"];
    const summary = await optimized(problem({ maximize: "q", constraints }), { full });
    expect([summary.feasible, summary.conflict]).toEqual([false, { constraints: constraints.slice(1), ranges: {} }]);
    const beyond = await optimized(problem({ maximize: "q", constraints: ["p1000 >= 21"] }), { full });
    expect(beyond.conflict).toEqual({ constraints: ["p1000 >= 21"], ranges: { R: "upper", q: "upper" } });
  });

  test("a reliability moves the limit to that quantile of what is uncertain", async () => {
    const constraints = [{ require: "p1000 <= 10", reliability: "90%" }];
    const summary = await optimized(problem({ vary: ["q"], maximize: "q", constraints }), { full });
    // R is uniform up to 0.004, and each of the 200 strata is worth 0.01 in q.
    expect(Math.abs(summary.parameters.q - (10 - 2500 * 3.6e-3) / 5)).toBeLessThan(0.0101);
    expect(summary).toMatchObject({ feasible: true, converged: true, reliabilities: [{ achieved: 0.9 }] });
    expect(summary.fullRuns < 40).toBe(!full);
  });
});

test("constraints that share a reliability hold together", async () => {
  const shared = { vary: ["q"], maximize: "q", constraints: ["p1000 <= 10", "p1000 >= 0"], reliability: 0.8 };
  const { parameters, reliabilities } = await optimized(problem(shared));
  expect(Math.abs(parameters.q - (10 - 2500 * 3.2e-3) / 5)).toBeLessThan(0.0101);
  expect(reliabilities).toMatchObject([{ required: 0.8, achieved: 0.8 }]);
});

test("a reliability that no decision reaches is reported", async () => {
  const narrow = { vary: ["q"], maximize: "q", constraints: ["4 <= p1000 <= 6"], reliability: 0.9 };
  expect((await optimized(problem(narrow))).feasible).toBe(false);
});

test("a reliability needs something uncertain, and enough samples", async () => {
  const causes = async (changes) =>
    (await diagnosticsOf(optimized(problem({ ...VERTEX, reliability: 0.99, ...changes })))).map(({ cause }) => cause);
  expect(await causes({})).toEqual(["asks for a reliability, and nothing is uncertain"]);
  expect(await causes({ vary: ["q"], samples: 50 })).toEqual(["cannot be 50"]);
});

test.each([
  [
    "water table",
    RANGED_WATER_TABLE,
    "maximize: Q, constraints: [level >= 8.5]",
    1,
    ({ level }) => Math.min(...level) - 8.5,
  ],
  [
    "wedge",
    RANGED_HENRY,
    "minimize: Q, constraints: [toe >= 1.3]",
    -1,
    ({ toe }) => Math.min(...toe.filter(Number.isFinite)) - 1.3,
  ],
])(
  "the optimum of a %s keeps its limit at every time, and half a percent more breaks it",
  async (_, text, aim, sign, room) => {
    const model = await modelFrom(`${text}optimization: { vary: [Q], ${aim} }`);
    const { parameters, feasible, fullRuns } = await optimize(model);
    const roomAt = async (Q) => room((await simulate(model, { parameters: { Q } })).observations);
    expect([feasible, fullRuns < 8]).toEqual([true, true]);
    expect(await roomAt(parameters.Q)).toBeGreaterThanOrEqual(0);
    expect(await roomAt(parameters.Q * (1 + sign * 0.005))).toBeLessThan(0);
  },
);

test("the command writes its tables, and exits with 1 if nothing is feasible", async () => {
  const path = folderWith({
    "good.json": JSON.stringify(problem(VERTEX)),
    "bad.json": JSON.stringify(problem({ maximize: "q", constraints: ["p1000 >= 21"] })),
  });
  expect((await command("optimize", path("good.json"), { out: path("good") })).status).toBe(0);
  expect(readFileSync(path("good/decisions.csv"), "utf8")).toMatch(/^name,value,lower,upper,start\nR,0.001(6|59)/);
  expect(await command("optimize", path("bad.json"), { out: path("bad") })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("p1000 >= 21 cannot hold, given the upper end of R and the upper end of q"),
  });
});

test.skipIf(!chromiumPath)("the report draws each constraint, and keeps its name as text", async () => {
  const name = "</script><b>x";
  const path = folderWith();
  const section = {
    vary: ["Q"],
    maximize: "Q",
    constraints: [{ name, require: "level >= 8.5", reliability: 0.8 }],
    samples: 20,
  };
  await optimized(`${RANGED_WATER_TABLE}optimization: ${JSON.stringify(section)}`, { out: path("out") });
  const browser = await launchBrowser();
  try {
    const { page, errors } = await openPage(browser, path("out/report.html"));
    expect(await page.textContent("#constraint-figure h4")).toBe(name);
    expect(await page.textContent("#reliability-table tbody")).toContain("80%");
    expect([await page.locator("#constraint-figure svg[role=img]").count(), errors]).toEqual([1, []]);
  } finally {
    await browser.close();
  }
});
