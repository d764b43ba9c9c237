import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { init } from "../../../src/cli/init.js";
import { loadModel } from "../../../src/index.js";
import { command, diagnosticsOf, edited, folderWith, PLAN, SECTION } from "../samples.js";

const rowsOf = (path) => readFileSync(path, "utf8").trimEnd().split("\n");

test("run prints one object, and writes files that agree with it", async () => {
  const path = folderWith({ "m.yaml": SECTION });
  const { status, stdout, stderr } = await command("run", path("m.yaml"), { out: path("out"), json: true });
  const summary = JSON.parse(stdout);
  const number = expect.any(Number);
  const errors = { nrmse: number, finalRmse: number, maxAbsolute: number, finalRelative: number, meanRelative: number };
  expect(status).toBe(0);
  expect(summary).toMatchObject({
    nodes: 45,
    steps: 10,
    modes: { head: number, concentration: number },
    seconds: { full: number, reduced: number, train: number },
    speedup: summary.seconds.full / summary.seconds.reduced,
    budget: { water: expect.closeTo(0, 6), solute: expect.closeTo(0, 6) },
    errors: { head: errors, concentration: errors },
  });
  expect(stderr).toBe(summary.warnings.map((warning) => `warning: ${warning}\n`).join(""));
  const observed = rowsOf(path("out/observations.csv"));
  expect([observed[0], observed.length]).toEqual(["time,toe,wedge", 11]);
  expect(observed[10].split(",").map(Number)).toEqual([
    expect.closeTo(100 / 1440, 12),
    summary.observations.toe,
    summary.observations.wedge,
  ]);
  const final = rowsOf(path("out/final.csv"));
  expect([final[0], final.length]).toEqual(["x,z,head,concentration", 46]);
});

test("a later run leaves none of an earlier one's tables or frames, and no temporary file", async () => {
  const path = folderWith({ "long.yaml": PLAN, "short.yaml": edited(PLAN, { "end: 10": "end: 1" }) });
  await command("run", path("long.yaml"), { out: path("out") });
  await command("simulate", path("short.yaml"), { out: path("out") });
  expect(readdirSync(path("out")).sort().join(" ")).toBe(
    "budget.csv fields-0000.vtu fields-0001.vtu fields.pvd final.csv observations.csv report.html surrogate.rom",
  );
});

test("bad input exits with 2, on standard error, before anything is written", async () => {
  const path = folderWith({ "m.yaml": edited(SECTION, { "0.35": "-1", "where: left": "where: lef" }) });
  const { status, stdout, stderr } = await command("run", path("m.yaml"), { out: path("out") });
  expect([status, stdout, existsSync(path("out"))]).toEqual([2, "", false]);
  expect(stderr).toMatch(
    /^error: .*m.yaml:10:\d+: .*\n {2}Give .*\nerror: .*m.yaml:12:\d+: .*\n {2}Did .*\n2 errors\n$/,
  );
  const { error } = JSON.parse((await command("check", path("m.yaml"), { json: true })).stdout);
  expect(error.diagnostics.map(({ line }) => line)).toEqual([10, 12]);
});

test("no output takes the place of an input", async () => {
  const table = "time,Q\n0,100\n";
  const model = edited(PLAN, { "pumping: Q": "pumping: { file: observations.csv }" });
  const path = folderWith({ "m.yaml": model, "observations.csv": table });
  for (const [name, out] of Object.entries({ simulate: path(), train: path("m.yaml") }))
    expect(await command(name, path("m.yaml"), { out })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("would overwrite"),
    });
  expect(["m.yaml", "observations.csv"].map((name) => readFileSync(path(name), "utf8"))).toEqual([model, table]);
});

test("a solve that fails exits with 1, says when and where, and keeps the results so far", async () => {
  const path = folderWith({ "m.yaml": edited(PLAN, { "pumping: Q": "pumping: 1 / (t - 5)", "end: 10": "end: 99" }) });
  const { status, stdout, stderr } = await command("run", path("m.yaml"), { out: path("out"), json: true });
  expect(status).toBe(1);
  expect(stderr).toMatch(/after time 4\.\d+ d: .* in well pump, at x = 200, y = 200\.\n.*\nThe results so far are in/);
  expect(JSON.parse(stdout).error).toMatchObject({ name: "SolveError", field: "head", place: { x: 200, y: 200 } });
  expect(rowsOf(path("out/observations.csv"))).toHaveLength(5);
  expect(readFileSync(path("out/report.html"), "utf8")).toContain("in well pump, at x = 200");
});

test("a missed tolerance exits with 1, and keeps the surrogate", async () => {
  const path = folderWith({ "m.yaml": edited(SECTION, { "tolerance: 1e-3": "tolerance: 1e-9, modes: 2" }) });
  const { status, stdout, stderr } = await command("train", path("m.yaml"), { out: path("m.rom"), json: true });
  expect([status, JSON.parse(stdout).toleranceMet]).toEqual([1, false]);
  expect(stderr).toContain("misses the tolerance of 1e-9");
  expect((await command("predict", path("m.rom"))).status).toBe(0);
  expect((await command("predict", path("m.rom"), { seed: 2 })).stderr).toContain("trained with seed 1");
});

test("hostile names stay text in tables, the report and the terminal", async () => {
  const markup = "</script><img src=x onerror=alert(1)>";
  const name = JSON.stringify(`${markup}\x1b[2J\x9b2J\nerror: forged`);
  const changes = { "Well by a lake": name, "name: lake": `name: ${name}`, "name: level": `name: '=1+1,"a"'` };
  const path = folderWith({ "m.yaml": `${edited(PLAN, changes)}  - { name: ${name}, well: pump }` });
  for (const json of [false, true]) {
    const { status, stdout } = await command("run", path("m.yaml"), { out: path("out"), json });
    expect(status).toBe(0);
    expect(stdout).toContain(markup);
    expect(stdout).not.toMatch(/[^\P{Cc}\n]|^error/mu);
  }
  expect(rowsOf(path("out/observations.csv"))[0]).toMatch(/^time,"'=1\+1,""a""","<\/script>/);
  expect(readFileSync(path("out/report.html"), "utf8")).not.toContain("<img src=x");
});

test("init copies data files too, and writes nothing while one in the way differs", async () => {
  const model = edited(PLAN, { "pumping: Q": "pumping: { file: data/rates.csv }" });
  const path = folderWith({ "all/farm.yaml": model, "all/data/rates.csv": "t,Q\n0,9", "b/data/rates.csv": "mine" });
  await init("farm", { out: path("a") }, path("all"));
  await init("farm", { out: path("a") }, path("all"));
  expect((await loadModel(path("a/farm.yaml"))).nodes).toBe(81);
  const clashes = await diagnosticsOf(init("farm", { out: path("b") }, path("all")));
  expect(clashes).toMatchObject([{ file: path("b/data/rates.csv") }]);
  expect([readdirSync(path("b")), rowsOf(path("b/data/rates.csv"))]).toEqual([["data"], ["mine"]]);
  expect((await command("init", "henri", { out: path() })).stderr).toContain('Did you mean "henry"?');
});

test("field --model writes a map that the model reads as if it had kriged the points itself", async () => {
  const points = "x,y,K\n0,0,10\n400,0,20\n0,400,40\n400,400,5\n200,100,30";
  const path = folderWith({ "m.yaml": PLAN, "k.csv": points });
  const flags = { log: true, partialSill: 1, range: 300, model: path("m.yaml"), out: path("maps") };
  expect((await command("field", path("k.csv"), flags)).status).toBe(0);
  const levelWith = async (conductivity) => {
    writeFileSync(path("m.yaml"), edited(PLAN, { "conductivity: 20": `conductivity: ${conductivity}` }));
    return JSON.parse((await command("simulate", path("m.yaml"), { out: path("out"), json: true })).stdout)
      .observations;
  };
  const { level } = await levelWith("{ file: k.csv, log: true, variogram: { partialSill: 1, range: 300 } }");
  expect(await levelWith("{ file: maps/kriged.csv }")).toEqual({ level: expect.closeTo(level, 8) });
});
