import { existsSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { InputError, predict, predictScenarios, saveSurrogate, simulate, train, verify } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { command, edited, folderWith, PLAN, RANGED_WATER_TABLE } from "../samples.js";

const surrogateOf = async (text) => (await train(await modelFrom(text))).surrogate;
const good = await surrogateOf(RANGED_WATER_TABLE);
const poor = await surrogateOf(edited(RANGED_WATER_TABLE, { "tolerance: 1e-3": "tolerance: 1e-5, modes: 3" }));

const tableOf = (text) => parse(text, { columns: true });
const levelOf = async (study, subject, parameters) => (await study(subject, { parameters })).summary.observations.level;

/** Runs a command on a surrogate's file. `flags` may be a function of the folder. */
async function onFile(name, surrogate, flags, files = {}) {
  const path = folderWith(files);
  await saveSurrogate(surrogate, path("m.rom"));
  return { path, ...(await command(name, path("m.rom"), typeof flags === "function" ? flags(path) : flags)) };
}

const onTable = (table, flags = {}, surrogate = good) =>
  onFile("predict", surrogate, (path) => ({ scenarios: path("in.csv"), ...flags }), { "in.csv": table });

describe("predict", () => {
  test("warns outside the trained ranges, and only there", async () => {
    const warningsAt = async (K) => (await onFile("predict", good, { set: { K } })).stderr;
    expect(await warningsAt("25 m/d")).toBe("");
    expect(await warningsAt("45")).toMatch(/^warning: K = 45 is outside the trained range, 10 to 40/);
  });

  test("warns when its estimate exceeds the tolerance", async () => {
    const { status, stdout, stderr } = await onFile("predict", poor, { json: true });
    expect(status).toBe(0);
    expect(JSON.parse(stdout).estimate.head).toBeGreaterThan(1e-5);
    expect(stderr).toMatch(/exceeds the tolerance of 1e-5. "--fallback"/);
  });

  test("--fallback runs the full model then, and not otherwise", async () => {
    const flags = { json: true, fallback: true, set: { K: "25" } };
    const level = await levelOf(simulate, poor.model, { K: 25 });
    expect(JSON.parse((await onFile("predict", poor, flags)).stdout)).toMatchObject({
      fallback: true,
      observations: { level: expect.closeTo(level, 7) },
    });
    const trusted = JSON.parse((await onFile("predict", good, flags)).stdout);
    expect([trusted.fallback, trusted.seconds.full]).toEqual([false, undefined]);
  });

  test("--fallback needs a tolerance", async () => {
    const { status, stderr } = await onFile("predict", await surrogateOf(`${PLAN}reduction: { modes: 2 }`), {
      fallback: true,
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("the model states no tolerance")]);
  });
});

describe("predict --scenarios", () => {
  test("gives each row what a prediction of its own gives, in order", async () => {
    const { status, stdout, stderr } = await onTable("id,K (m/h),Q\n7,1,200\n3,0.5,400\n5,2,300\n7,1,200\n");
    const rows = tableOf(stdout);
    expect([status, stdout.split("\n")[0]]).toEqual([0, "id,K,Q,level,estimate.head,status,note"]);
    expect(rows.map(({ id, K, status }) => `${id} ${K} ${status}`)).toEqual([
      "7 24 ok",
      "3 12 ok",
      "5 48 doubtful",
      "7 24 ok",
    ]);
    expect([rows[2].note, stderr]).toEqual([
      expect.stringContaining("outside the trained range"),
      expect.stringContaining("1 of 4 scenarios"),
    ]);
    for (const row of rows) {
      const { summary } = await predict(good, { parameters: { K: Number(row.K), Q: Number(row.Q) } });
      expect(Number(row.level)).toBeCloseTo(summary.observations.level, 7);
      expect(row["estimate.head"] / summary.estimate.head).toBeCloseTo(1, 2);
    }
  });

  test("takes --set for a parameter without a column, and refuses it for one with", async () => {
    const { scenarios } = JSON.parse((await onTable("K\n30\n", { set: { Q: "150" }, json: true })).stdout);
    expect(scenarios[0].observations.level).toBeCloseTo(await levelOf(predict, good, { K: 30, Q: 150 }), 7);
    for (const set of [{ K: "20" }, { q: "20" }, { Q: "1 +" }])
      expect((await onTable("K\n30\n", { set })).status).toBe(2);
  });

  test("lists a row that the model cannot take as failed, exits with 1, and keeps the others", async () => {
    const { status, stdout, stderr } = await onTable("K\n20\n-5\n20\n");
    const [before, failed, after] = tableOf(stdout);
    expect([status, stderr]).toEqual([1, expect.stringContaining("1 of 3 scenarios failed")]);
    expect(failed).toMatchObject({
      K: "-5",
      level: "",
      status: "failed",
      note: expect.stringContaining("cannot be -5"),
    });
    expect([before.status, after]).toEqual(["ok", before]);
    await expect(predictScenarios(good, [{ k: 20 }])).rejects.toBeInstanceOf(InputError);
  });

  test("with --fallback gives the full model's result for a doubtful row", async () => {
    const [row] = tableOf((await onTable("K\n25\n", { fallback: true }, poor)).stdout);
    expect(row).toMatchObject({ status: "full", "estimate.head": "" });
    expect(Number(row.level)).toBeCloseTo(await levelOf(simulate, poor.model, { K: 25 }), 7);
  });

  test.each([
    ["K,QQ\n20,300\n", /in.csv:1: column 2 \(QQ\): its heading names no parameter\n {2}Head .* K or Q/],
    ["name\ndry\n", /no column names a parameter/],
    ["K,Q\n", /no rows/],
    ["K,Q,K\n20,300,30\n", /in.csv:1: .*K/],
    ["K,K (m/h)\n20,1\n", /in.csv:1: .*K/],
    ["K,Q\n20,300\n20,lots\n", /in.csv:3: column 2 \(Q\): "lots" is not a number\n {2}Write a number/],
    ["K,Q\n20,300\n,300\n", /in.csv:3: column 1 \(K\): the cell is empty\n {2}Write a number/],
    ["K,Q\n20,300\n20,300,1\n30,300\n", /in.csv:3: this row has 3 cells/],
    ["K (m),Q\n20,300\n", /wrong dimension/],
  ])("refuses %j", async (table, message) => {
    expect(await onTable(table)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("passes other columns through as inert text, under headings of their own", async () => {
    const table = ',@who,note,K\n0,=1+1,,20\n1,"a, ""b""",+dry,30\n';
    const { status, path } = await onFile(
      "predict",
      good,
      (path) => ({ scenarios: path("in.csv"), out: path("out") }),
      { "in.csv": table },
    );
    expect(status).toBe(0);
    expect(tableOf(readFileSync(path("out/scenarios.csv")))).toMatchObject([
      { "": "0", "'@who": "'=1+1", "input.note": "", note: "" },
      { "": "1", "'@who": 'a, "b"', "input.note": "'+dry", note: "" },
    ]);
  });

  test("does not write over its own table", async () => {
    const flags = (path) => ({ scenarios: path("scenarios.csv"), out: path() });
    const { status, path } = await onFile("predict", good, flags, { "scenarios.csv": "K\n20\n" });
    expect([status, readFileSync(path("scenarios.csv"), "utf8")]).toEqual([2, "K\n20\n"]);
  });
});

describe("verify --samples", () => {
  const samplesWith = async (flags) =>
    JSON.parse((await onFile("verify", good, { json: true, ...flags })).stdout).samples;

  test("spreads its scenarios over the ranges, and reports what verify finds for each", async () => {
    const { status, stdout, path } = await onFile("verify", good, (path) => ({
      samples: 4,
      json: true,
      out: path("out"),
    }));
    const { samples, errors, withinTolerance } = JSON.parse(stdout);
    expect([status, withinTolerance, existsSync(path("out/report.html"))]).toEqual([0, 4, true]);
    expect(samples.map(({ parameters }) => Math.floor(parameters.Q / 100)).sort()).toEqual([1, 2, 3, 4]);
    expect(samples.map(({ parameters }) => Math.floor(2 * Math.log2(parameters.K / 10))).sort()).toEqual([0, 1, 2, 3]);
    expect(errors.head.nrmse).toBe(Math.max(...samples.map(({ nrmse }) => nrmse.head)));
    const rows = tableOf(readFileSync(path("out/samples.csv")));
    for (const [i, { parameters, nrmse, estimate }] of samples.entries()) {
      expect(rows[i]).toMatchObject({
        K: `${parameters.K}`,
        "nrmse.head": `${nrmse.head}`,
        "estimate.head": `${estimate.head}`,
      });
      expect(nrmse.head / (await verify(good, { parameters })).summary.errors.head.nrmse).toBeCloseTo(1, 3);
    }
  });

  test("draws the same scenarios for the same seed only", async () => {
    const drawn = async (seed) => (await samplesWith({ samples: 2, seed })).map(({ parameters }) => parameters);
    expect(await drawn(5)).toEqual(await drawn(5));
    expect(await drawn(5)).not.toEqual(await drawn(6));
  });

  test("exits with 1 if one misses the tolerance, and with 2 without a range or with --set", async () => {
    expect(await onFile("verify", poor, { samples: 2 })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("2 of 2 scenarios missed"),
    });
    expect((await onFile("verify", await surrogateOf(PLAN), { samples: 2 })).status).toBe(2);
    expect((await onFile("verify", good, { samples: 2, set: { K: "20" } })).status).toBe(2);
  });
});
