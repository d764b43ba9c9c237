import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { listCount } from "../../../numerics/index-lists.js";
import { unpackZip } from "../../../src/formats/zip.js";
import { loadSurrogate, predict, saveSurrogate, simulate, train, verifySamples } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { command, edited, folderWith, RANGED_HENRY, RANGED_WATER_TABLE } from "../samples.js";

const fullRuns = vi.hoisted(() => ({ finished: 0, before: undefined }));
vi.mock("../../../src/execution/scenario-run.js", async (original) => {
  const actual = await original();
  async function runScenario(...args) {
    fullRuns.before?.();
    const result = await actual.runScenario(...args);
    fullRuns.finished++;
    return result;
  }
  return { ...actual, runScenario };
});

/** All but the manifest, which holds a time. */
const arraysOf = (path) =>
  [...unpackZip(readFileSync(path))]
    .filter(([name]) => name.endsWith(".npy"))
    .map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);

describe.each([
  ["a dispersive wedge with a switching sea", RANGED_HENRY, { K: 1200, Q: 4.5 }],
  ["a water table", RANGED_WATER_TABLE, { K: 12, Q: 450 }],
])("the surrogate of %s", async (_name, text, parameters) => {
  const { surrogate, summary } = await train(await modelFrom(text));

  test("meets its tolerance on unseen scenarios, and estimates its error within 0.5 to 10 times", async () => {
    expect(summary.toleranceMet).toBe(true);
    expect(summary.fullRuns).toBeGreaterThan(summary.validation.runs);
    const { samples } = await verifySamples(surrogate, 10);
    const errors = samples.map(({ nrmse }) => Math.max(...Object.values(nrmse)));
    expect(errors.filter((error) => error <= summary.tolerance).length).toBeGreaterThanOrEqual(9);
    expect(Math.max(...errors)).toBeLessThan(2 * summary.tolerance);
    const ratios = samples.flatMap(({ nrmse, estimate }) =>
      Object.keys(nrmse).map((key) => estimate[key] / nrmse[key]),
    );
    expect(ratios.filter((ratio) => ratio >= 0.5 && ratio <= 10).length).toBeGreaterThanOrEqual(0.9 * ratios.length);
  });

  test("comes back from its file with its sampled cells and its estimate", async () => {
    const path = folderWith()("m.rom");
    await saveSurrogate(surrogate, path);
    expect(arraysOf(path).map(([name]) => name)).toContain("sample0_weights.npy");
    const [before, after] = [
      await predict(surrogate, { parameters }),
      await predict(await loadSurrogate(path), { parameters }),
    ];
    expect(after).toEqual({ ...before, summary: { ...before.summary, seconds: expect.anything() } });
  });

  test("gives each of several runs at once what it gives alone", async () => {
    const runs = [
      () => predict(surrogate, { parameters }),
      () => predict(surrogate),
      () => simulate(surrogate.model),
      () => predict(surrogate, { parameters: { K: parameters.K }, out: folderWith()() }),
    ];
    const essence = ({ fields, observations, summary }) => [fields, observations, summary.estimate, summary.parameters];
    const alone = [];
    for (const run of runs) alone.push(essence(await run()));
    // A clock that races makes every run give way after each step.
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 100));
    const together = await Promise.all(runs.map((run) => run())).finally(() => clock.mockRestore());
    expect(together.map(essence)).toEqual(alone);
  });
});

test("a range of initial heads is met on unseen scenarios, by the surrogate from its file too", async () => {
  const text = edited(RANGED_HENRY, {
    "Q: { value: 5.702, range: [4, 8] }": "Q: 5.702\n  H: { value: 1, range: [0.9, 1.2] }",
    "K: { value: 864, range: [600, 1300], scale: log }": "K: 864",
    "porosity: 0.35": "porosity: 0.35, specificStorage: 0.3",
    "{ head: 1,": "{ head: H,",
  });
  const out = folderWith()("m.rom");
  await train(await modelFrom(text), { out });
  expect(await verifySamples(await loadSurrogate(out), 4)).toMatchObject({ withinTolerance: 4 });
});

test("a new scenario evaluates no polynomial term, and no more cells on a mesh with four times as many", async () => {
  const counts = [];
  for (const cells of ["[16, 16]", "[32, 32]"]) {
    const text = edited(RANGED_WATER_TABLE, { "[8, 8]": cells, "step: 5": "step: 15", "1e-3": "1e-2" });
    const { surrogate } = await train(await modelFrom(text));
    const { terms } = surrogate.model.setup.model.problem;
    const visited = terms.map((term) => {
      const seen = new Set();
      for (const method of ["residual", "jacobian"]) {
        const original = term[method].bind(term);
        term[method] = (cell, ...rest) => seen.add(cell) && original(cell, ...rest);
      }
      return seen;
    });
    await predict(surrogate, { parameters: { K: 33, Q: 150 } });
    expect(terms.filter(({ degree }, i) => degree !== "general" && visited[i].size > 0)).toEqual([]);
    const total = (sizes) => sizes.reduce((sum, size) => sum + size);
    const general = terms.filter(({ degree }) => degree === "general");
    counts.push({
      visited: total(visited.map(({ size }) => size)),
      all: total(general.map(({ equations }) => listCount(equations))),
    });
  }
  expect(counts[0].visited).toBeGreaterThan(0);
  expect(counts[1].visited).toBeLessThan(1.5 * counts[0].visited);
  expect(counts[1].visited).toBeLessThan(counts[1].all / 4);
});

test("the result depends on the seed, and not on the number of threads", () => {
  const path = folderWith({ "m.yaml": RANGED_WATER_TABLE });
  const trainedWith = (jobs, seed) => {
    const flags = ["--out", path("m.rom"), "--jobs", jobs, "--seed", seed, "--quiet"];
    execFileSync(process.execPath, ["dist/cli.js", "train", path("m.yaml"), ...flags]);
    return arraysOf(path("m.rom"));
  };
  const first = trainedWith("1", "7");
  expect(trainedWith("2", "7")).toEqual(first);
  expect(trainedWith("1", "8")).not.toEqual(first);
});

test("a tolerance that cannot be reached exits with 1, and keeps the best surrogate", async () => {
  const path = folderWith({ "m.yaml": edited(RANGED_WATER_TABLE, { "1e-3": "1e-15", "[8, 8]": "[4, 4]" }) });
  const { status, stdout, stderr } = await command("train", path("m.yaml"), { out: path("m.rom"), json: true });
  const { toleranceMet, validation } = JSON.parse(stdout);
  expect([status, toleranceMet, readdirSync(path()).sort()]).toEqual([1, false, ["m.rom", "m.yaml"]]);
  expect(stderr).toContain("misses the tolerance of 1e-15");
  expect(validation.nrmse.head).toBeLessThan(1e-6);
  expect((await command("predict", path("m.rom"), { set: { K: "30" } })).status).toBe(0);
});

describe("after an interruption, training", () => {
  async function countedRuns(text, out) {
    Object.assign(fullRuns, { finished: 0, before: undefined });
    await train(await modelFrom(text), { out });
    return fullRuns.finished;
  }

  async function interrupted(out) {
    const controller = new AbortController();
    Object.assign(fullRuns, { finished: 0, before: () => fullRuns.finished === 3 && controller.abort("stop") });
    await expect(train(await modelFrom(RANGED_WATER_TABLE), { out, signal: controller.signal })).rejects.toBe("stop");
    return readdirSync(`${out}.runs`).map((name) => `${out}.runs/${name}`);
  }

  test("repeats only the runs that are missing or damaged, and ends with the same surrogate", async () => {
    const path = folderWith();
    const all = await countedRuns(RANGED_WATER_TABLE, path("whole.rom"));
    const stored = await interrupted(path("resumed.rom"));
    expect(stored).toHaveLength(3);
    truncateSync(stored[0], 200);
    expect(await countedRuns(RANGED_WATER_TABLE, path("resumed.rom"))).toBe(all - 2);
    expect(arraysOf(path("resumed.rom"))).toEqual(arraysOf(path("whole.rom")));
    expect(readdirSync(path()).sort()).toEqual(["resumed.rom", "whole.rom"]);
  });

  test("takes no run of a model that has changed since", async () => {
    const path = folderWith();
    const changed = edited(RANGED_WATER_TABLE, { "specificYield: 0.1": "specificYield: 0.2" });
    await interrupted(path("m.rom"));
    expect(await countedRuns(changed, path("m.rom"))).toBe(await countedRuns(changed, path("fresh.rom")));
  });
});

test("a file in the place of the folder of runs is an input error, and stays", async () => {
  const path = folderWith({ "m.yaml": RANGED_WATER_TABLE, "m.rom.runs": "mine" });
  const { status, stderr } = await command("train", path("m.yaml"), { out: path("m.rom") });
  expect([status, readFileSync(path("m.rom.runs"), "utf8")]).toEqual([2, "mine"]);
  expect(stderr).toContain("m.rom.runs: cannot write there");
});
