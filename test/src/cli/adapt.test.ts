import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packZip, unpackZip } from "../../../src/formats/zip.js";
import { adapt, loadModel, loadSurrogate, verify } from "../../../src/index.js";
import { chromiumPath, launchBrowser, openPage } from "../../support/browser.js";
import { smallCoast, smallFlow } from "../../support/flows.js";
import { command, folderWith, PLAN } from "../samples.js";

const FIXED = { indicator: "augmented-residual", threshold: 5e-4, warmup: 3, window: 3 };
const flow = (adaptive, changes = {}, cells = 6) => smallFlow("kolmogorov", { adaptive, ...changes }, cells);
const folderOf = (model) => folderWith({ "m.yaml": JSON.stringify(model) });

/** Stops a run once it has done a share of its steps. Its observation is where it can be seen to get that far. */
async function stopped(path, share, options = {}) {
  const model = await loadModel(path("m.yaml"));
  const stop = new AbortController();
  const [output] = model.setup.model.problem.outputs;
  const { evaluate } = output;
  let steps = 0;
  output.evaluate = (values) => {
    if (++steps >= share * model.steps) stop.abort();
    return evaluate.call(output, values);
  };
  await expect(adapt(model, { out: path("out"), signal: stop.signal, ...options })).rejects.toMatchObject({
    name: "AbortError",
  });
}

test("adapt prints its figures, and writes files that agree with them", async () => {
  const path = folderOf(flow(FIXED));
  const { status, stdout } = await command("adapt", path("m.yaml"), { out: path("out"), json: true });
  const summary = JSON.parse(stdout);
  const number = expect.any(Number);
  expect(status).toBe(0);
  expect(summary).toMatchObject({
    updates: number,
    fullSteps: number,
    modes: { concentration: number },
    estimate: { concentration: number },
  });
  expect(Object.keys(summary.seconds)).toEqual(["adaptive"]);
  const rowsOf = (name) =>
    readFileSync(path(`out/${name}`), "utf8")
      .trimEnd()
      .split("\n");
  expect(rowsOf("observations.csv").at(-1)).toBe(`40,${summary.observations.probe}`);
  expect([rowsOf("observations.csv").length, rowsOf("budget.csv").length]).toEqual([801, 41]);
  expect(existsSync(path("out/checkpoint.zip"))).toBe(false);
});

test("a verified run that misses its tolerance exits with 1", async () => {
  const path = folderOf(flow({ indicator: "none", tolerance: 1e-3 }));
  const { status, stdout, stderr } = await command("adapt", path("m.yaml"), {
    out: path("out"),
    json: true,
    verify: true,
  });
  const { speedup, seconds, toleranceMet } = JSON.parse(stdout);
  expect([status, toleranceMet, speedup]).toEqual([1, false, seconds.full / seconds.adaptive]);
  expect(stderr).toMatch(/estimated NRMSE.*exceeds the tolerance.*run's NRMSE.*misses the tolerance/s);
});

test.each([
  ["a tolerance", flow({ tolerance: 1e-2 }, { time: { end: 100, step: 0.025, scheme: "bdf2" } }, 10)],
  ["a coarse model", flow({ ...FIXED, indicator: "augmented-coarse", threshold: 5e-5, weighted: true })],
  ["two grids", flow({ ...FIXED, indicator: "two-grid", threshold: 2e-3 })],
  [
    "sampled cells",
    smallCoast({ adaptive: { ...FIXED, warmup: "1 yr", window: "1 yr", threshold: 3e-3, maxModes: 16 } }),
  ],
])("a run with %s that is stopped twice and resumed writes the very same files", async (_, model) => {
  const path = folderOf(model);
  const whole = await adapt(await loadModel(path("m.yaml")), { out: path("whole") });
  await stopped(path, 0.12);
  await stopped(path, 0.4, { resume: true });
  const { summary } = await adapt(await loadModel(path("m.yaml")), { out: path("out"), resume: true });
  expect(summary.fullSteps).toBeLessThan(summary.steps);
  expect({ ...summary, seconds: 0 }).toEqual({ ...whole.summary, seconds: 0 });
  expect(readdirSync(path("out"))).toEqual(readdirSync(path("whole")));
  for (const file of readdirSync(path("whole")).filter((name) => name !== "report.html"))
    expect(readFileSync(path(`out/${file}`)).equals(readFileSync(path(`whole/${file}`))), file).toBe(true);
});

test("a checkpoint that does not fit is refused, and kept", async () => {
  const path = folderOf(flow(FIXED));
  const refusal = async (flags = {}) => {
    const { status, stderr } = await command("adapt", path("m.yaml"), { out: path("out"), resume: true, ...flags });
    expect(status).toBe(2);
    return stderr;
  };
  await stopped(path, 0.2);
  const file = path("out/checkpoint.zip");
  const bytes = readFileSync(file);
  expect(await refusal({ set: { epsilon: "0.2" } })).toMatch(/have changed/);
  expect(await refusal({ verify: true })).toMatch(/from the start/);
  expect(readFileSync(file).equals(bytes)).toBe(true);
  writeFileSync(file, bytes.subarray(0, 500));
  expect(await refusal()).toMatch(/damaged/);
  writeFileSync(
    file,
    packZip({ ...Object.fromEntries(unpackZip(bytes)), "manifest.json": Buffer.from('{"format":2}') }),
  );
  expect(await refusal()).toMatch(/is newer than/);
});

test("what a run has learnt is a surrogate, from which another run needs far fewer full steps", async () => {
  const path = folderOf(flow(FIXED));
  const cold = await command("adapt", path("m.yaml"), { out: path("out"), save: path("m.rom"), json: true });
  expect((await verify(await loadSurrogate(path("m.rom")))).summary.errors.concentration.nrmse).toBeLessThan(1e-3);
  const started = async (set) =>
    JSON.parse(
      (
        await command("adapt", path("m.yaml"), {
          out: path("out"),
          surrogate: path("m.rom"),
          set,
          verify: true,
          json: true,
        })
      ).stdout,
    );
  expect((await started()).fullSteps).toBeLessThan(JSON.parse(cold.stdout).fullSteps / 2);
  const other = await started({ epsilon: "0.03" });
  expect(other.updates).toBeGreaterThan(0);
  expect(other.errors.concentration.nrmse).toBeLessThan(3e-3);

  writeFileSync(path("other.yaml"), JSON.stringify(flow(FIXED, {}, 5)));
  const { status, stderr } = await command("adapt", path("other.yaml"), { out: path("out"), surrogate: path("m.rom") });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--surrogate: its mesh/)]);
});

test.each([
  [`${PLAN}adaptive: { threshold: 1e-3 }`, /adaptive.threshold: belongs to an indicator/],
  [`${PLAN}adaptive: { indicator: residul }`, /Did you mean "residual"/],
  [`${PLAN}adaptive: { tolerance: 0 }`, /adaptive.tolerance: cannot be 0/],
  [`${PLAN}adaptive: { warmup: 3 m }`, /adaptive.warmup.*wrong dimension/],
  [`${PLAN}adaptive: { coarse: { factor: 0.5 } }`, /1 or more/],
  [PLAN.replace("{ end: 10, step: 1 }", "steady"), /steady state has no steps/],
  [
    `${PLAN.replace("where: left", "where: { x: 50 }")}adaptive: { indicator: two-grid }`,
    /on the coarse mesh.*coarse.factor/s,
  ],
])("bad input exits with 2 and writes nothing (%#)", async (text, message) => {
  const path = folderWith({ "m.yaml": text });
  const { status, stderr } = await command("adapt", path("m.yaml"), { out: path("out") });
  expect([status, stderr, readdirSync(path())]).toEqual([2, expect.stringMatching(message), ["m.yaml"]]);
});

test("--save does not overwrite the model", async () => {
  const path = folderWith({ "m.yaml": PLAN });
  const { status } = await command("adapt", path("m.yaml"), { out: path("out"), save: path("m.yaml") });
  expect([status, readFileSync(path("m.yaml"), "utf8")]).toEqual([2, PLAN]);
});

describe.skipIf(!chromiumPath)("the report", () => {
  test("shows the indicator, the basis size and the true error, with each full stretch shaded", async () => {
    const path = folderOf(flow(FIXED));
    const { summary } = await adapt(await loadModel(path("m.yaml")), { out: path("out"), verify: true });
    const browser = await launchBrowser();
    try {
      const { page, errors } = await openPage(browser, path("out/report.html"));
      for (const id of ["indicator", "size", "error"])
        expect(await page.locator(`#${id}-figure svg[role=img] rect.span`).count()).toBe(summary.updates + 1);
      expect(await page.locator("#indicator-figure").innerText()).toMatch(/Threshold/);
      expect(errors).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
