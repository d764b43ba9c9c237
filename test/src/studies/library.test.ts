import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError, predict, run, simulate, train, verify } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { edited, folderWith, PLAN } from "../samples.js";

test("parameters hold for one run, and drawdown is proportional to pumping", async () => {
  const model = await modelFrom(PLAN);
  const doubled = await simulate(model, { parameters: { Q: "1000 m3/d" } });
  const plain = await simulate(model);
  expect([model.parameters, doubled.summary.parameters]).toEqual([{ Q: 500 }, { Q: 1000 }]);
  expect(doubled.observations.level[9] / plain.observations.level[9]).toBeCloseTo(2, 8);
  await expect(simulate(model, { parameters: { q: 1 } })).rejects.toBeInstanceOf(InputError);
});

test("verify reports the difference between its two solutions", async () => {
  const { surrogate } = await train(await modelFrom(`${PLAN}reduction: { modes: 2 }`));
  const { summary, full, reduced } = await verify(surrogate);
  const gaps = full.fields.head.map((head, node) => head - reduced.fields.head[node]);
  expect(summary.errors.head.finalRmse / (Math.hypot(...gaps) / 9)).toBeCloseTo(1, 0);
  expect((await predict(surrogate)).observations.level[9]).toBeCloseTo(reduced.observations.level[9], 9);
});

test("progress runs from nothing to all", async () => {
  const reports = [];
  await simulate(await modelFrom(PLAN), { onProgress: (progress) => reports.push(progress) });
  expect([reports[0], reports.at(-1)]).toEqual([0, 10].map((done) => ({ stage: "full model", done, total: 10 })));
});

test("an abort rejects with its reason, after the steps so far are written", async () => {
  const model = await modelFrom(edited(PLAN, { "end: 10": "end: 1e6" }));
  const [path, controller, reason] = [folderWith(), new AbortController(), new Error("enough")];
  let steps = 0;
  const onProgress = ({ done }) => {
    steps = done;
    if (done > 0) controller.abort(reason);
  };
  await expect(simulate(model, { out: path(), signal: controller.signal, onProgress })).rejects.toBe(reason);
  expect(readFileSync(path("observations.csv"), "utf8").trimEnd().split("\n")).toHaveLength(steps + 1);
});

test("every function heeds a signal that is aborted already", async () => {
  const model = await modelFrom(PLAN);
  const { surrogate } = await train(model);
  const options = { signal: AbortSignal.abort(), out: folderWith()("out") };
  for (const study of [simulate, run]) await expect(study(model, options)).rejects.toBe(options.signal.reason);
  for (const study of [predict, verify]) await expect(study(surrogate, options)).rejects.toBe(options.signal.reason);
  await expect(train(model, { signal: options.signal })).rejects.toBe(options.signal.reason);
});
