import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync } from "node:fs";
import { expect, test } from "vitest";
import { loadModel, simulate, train } from "../../../src/index.js";
import { busyInterface, busyLakes } from "../../support/coasts.js";
import { everyFeature } from "../../support/features.js";
import { smallFlow } from "../../support/flows.js";
import { reactiveSoils } from "../../support/media.js";
import { start, until } from "../../support/processes.js";
import { command, folderWith } from "../samples.js";

const mesh = { box: { x: [0, 2], z: [0, 1], cells: [8, 4], element: "quadrilateral" } };
const time = { end: 1, step: 0.02 };
const BUSY = { ...everyFeature(false, true), mesh, time };
const folderOf = (model) => folderWith({ "m.yaml": JSON.stringify(model) });
const modelIn = (path) => loadModel(path("m.yaml"));

/** Stops a run that has come at least as far as `step`. */
async function stopAt(path, step, options = {}) {
  const model = await modelIn(path);
  const stop = new AbortController();
  const { darcyFlux } = model.setup.model;
  model.setup.model.darcyFlux = (state, now) => {
    if (now >= model.setup.schedule.times[step]) stop.abort();
    return darcyFlux(state, now);
  };
  const run = simulate(model, { out: path("out"), signal: stop.signal, ...options });
  await expect(run).rejects.toMatchObject({ name: "AbortError" });
  expect(existsSync(path("out/checkpoint.zip"))).toBe(true);
}

function expectSameFiles(path) {
  expect(readdirSync(path("out"))).toEqual(readdirSync(path("whole")));
  for (const file of readdirSync(path("whole")).filter((name) => name !== "report.html"))
    expect(readFileSync(path(`out/${file}`)).equals(readFileSync(path(`whole/${file}`))), file).toBe(true);
}

test.each([
  ["every boundary, under BDF2", { ...BUSY, time: { ...time, scheme: "bdf2" } }],
  [
    "Picard's sweeps, under Crank–Nicolson",
    { ...BUSY, time: { ...time, scheme: "crank-nicolson" }, solver: { coupling: "picard" } },
  ],
  ["steps under control", { ...BUSY, time: { ...time, scheme: "bdf2", tolerance: 1e-3 } }],
  ["soils and reactions", { ...reactiveSoils(false, true), mesh, time }],
  ["lakes", { ...busyLakes(), time }],
  ["a sharp interface", { ...busyInterface(true), time }],
])("a run with %s that is stopped twice and resumed writes the very same files", async (_, model) => {
  const path = folderOf(model);
  const whole = await simulate(await modelIn(path), { out: path("whole") });
  await stopAt(path, 3);
  await stopAt(path, 18, { resume: true });
  const { summary } = await simulate(await modelIn(path), { out: path("out"), resume: true });
  expect({ ...summary, seconds: 0 }).toEqual({ ...whole.summary, seconds: 0 });
  expectSameFiles(path);
});

test("a file that cannot be written costs nothing that the checkpoint holds", async () => {
  const path = folderOf(BUSY);
  await simulate(await modelIn(path), { out: path("whole") });
  await stopAt(path, 3);
  mkdirSync(path("out/fields-0035.vtu"));
  const failed = await command("simulate", path("m.yaml"), { out: path("out"), resume: true });
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining("could not be written") });
  rmdirSync(path("out/fields-0035.vtu"));
  const { stderr } = await command("simulate", path("m.yaml"), { out: path("out"), resume: true });
  expect(stderr).not.toMatch(/from the beginning/);
  expectSameFiles(path);
});

test("the checkpoint of another command is refused", async () => {
  const path = folderOf(BUSY);
  await stopAt(path, 3);
  const refused = await command("adapt", path("m.yaml"), { out: path("out"), resume: true });
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("another command") });
});

test.each([
  ["SIGTERM", false],
  ["SIGKILL", true],
])("after %s, --resume gives the uninterrupted numbers", async (signal, startsAnew) => {
  const path = folderOf(smallFlow("kolmogorov", { time: { end: 100, step: 0.025 } }, 8));
  const run = (out, ...flags) => start(["simulate", "m.yaml", "--out", out, ...flags], { cwd: path() });
  await run("whole").ended;
  const { child, ended } = run("out");
  await until(() => existsSync(path("out/fields-0003.vtu")));
  child.kill(signal);
  await ended;
  const { status, stderr } = await run("out", "--resume").ended;
  expect([status, stderr.includes("from the beginning")]).toEqual([0, startsAnew]);
  expectSameFiles(path);
});

test("training takes up its first run where it was stopped, unless the model has changed", async () => {
  const path = folderOf({ ...BUSY, reduction: { modes: 6 } });
  /** Returns the surrogate, if it gets that far, and the steps that it took. */
  const trainUntil = async (last: number, seed = 1) => {
    const model = await loadModel(path("m.yaml"), { seed });
    const stop = new AbortController();
    const times = new Set();
    const { fixed } = model.setup.model.problem;
    const { value } = fixed;
    let isFull = true;
    fixed.value = (index, now) => {
      if (isFull && now > 0) times.add(now);
      if (now >= last) stop.abort();
      return value(index, now);
    };
    const onProgress = ({ stage }) => (isFull = stage === "full model");
    const made = await train(model, { out: path("m.rom"), signal: stop.signal, onProgress }).catch(() => undefined);
    return { modes: made?.surrogate.trained.reduction.space.fields[1].modes.values, steps: times.size };
  };
  const whole = await trainUntil(Infinity);
  const begun = await trainUntil(0.2);
  const resumed = await trainUntil(Infinity);
  expect([resumed.modes, begun.steps + resumed.steps]).toEqual([whole.modes, whole.steps]);
  await trainUntil(0.2);
  expect((await trainUntil(Infinity, 2)).steps).toBe(whole.steps);
  expect(readdirSync(path()).sort()).toEqual(["m.rom", "m.yaml"]);
});
