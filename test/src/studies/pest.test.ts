// The test plays PEST's part, by the rules of the PEST++ manual: it fills the template, runs the command and follows the
// instructions.
import { execSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PestNames } from "../../../src/formats/pest/names.js";
import { start } from "../../support/processes.js";
import { command, folderWith } from "../samples.js";
import { DESIGN, HEADS, strip, stripData } from "./calibration/strip.js";

const words = (line) => line.trim().split(/\s+/);

async function written(model, ...flags) {
  const path = folderWith({ "my strip.json": JSON.stringify(model) });
  const { status, stderr } = await start([
    "pest",
    path("my strip.json"),
    "--out",
    path("case"),
    "--jobs",
    "1",
    ...flags,
  ]).ended;
  expect(status, stderr).toBe(0);
  const read = (name) => readFileSync(path(`case/${name}`), "utf8");
  const [opening, ...parts] = read("my_strip.pst")
    .replace(/^\+\+.*\n/gm, "")
    .split(/^\* /m);
  expect(opening).toBe("pcf\n");
  const sections = Object.fromEntries(
    parts.map((part) => part.trim().split("\n")).map(([name, ...lines]) => [name, lines]),
  );
  return { path, read, sections };
}

function runAsPest({ path, read, sections }, values) {
  const [[template, input], [instructions, output]] = sections["model input/output"].map(words);
  const filled = read(template)
    .replace("ptf ~\n", "")
    .replace(/~(\w+) *~/g, (space, name) => values[name].toExponential(14).replace("e", "D").padStart(space.length));
  writeFileSync(path(`case/${input}`), filled);
  execSync(sections["model command line"][0], { cwd: path("case") });
  const lines = read(output).split("\n");
  return Array.from(read(instructions).matchAll(/^l1 w !(\w+)!$/gm), ([, name], line) => [
    name,
    Number(words(lines[line])[1]),
  ]);
}

test.each([[[]], [["--full"]]])("the case that is written with %j gives the strip's exact heads", async (flags) => {
  const folder = await written(strip(), ...flags);
  const { sections } = folder;
  const counted = ["parameter data", "observation data", "parameter groups", "prior information", "observation groups"];
  expect(words(sections["control data"][1]).map(Number)).toEqual(counted.map((name) => sections[name]?.length ?? 0));
  const parameters = sections["parameter data"].map(words);
  expect(parameters.map(({ length }) => length)).toEqual([10, 10]);
  // The model gets each value with its offset, and both ranges are as the model file gives them.
  expect(parameters.map((cells) => [3, 4, 5].map((column) => Number(cells[column]) + Number(cells[8])))).toEqual([
    [2e-3, 0, 4e-3],
    [1, -1, 2],
  ]);

  const simulated = runAsPest(folder, { r: 3e-3, q: -0.25 });
  const observations = sections["observation data"].map(words);
  expect(simulated.map(([name]) => name)).toEqual(observations.map(([name]) => name));
  for (const [i, head] of HEADS.entries()) {
    expect(Number(observations[i][1])).toBeCloseTo(head, 9);
    expect(simulated[i][1]).toBeCloseTo(3e-3 * DESIGN.get(i, 0) - 0.25 * DESIGN.get(i, 1), 6);
  }
});

test("a prior becomes prior information, and a .par file is confirmed on the full model", async () => {
  const { path, sections } = await written(
    strip({ data: stripData({ deviation: 0.05 }), priors: { q: { mean: 0.4, deviation: 0.1 } } }),
  );
  expect(sections["prior information"]).toEqual(["prior_q 1.0 * q = 4.4 10.0 priors"]);
  writeFileSync(path("best.par"), "double point\r\nR 5.0E-03 1.0 -4.0E-03\r\nQ 4.5 1.0 -4.0\r\n");
  const { stdout } = await command("pest-run", path("case/forward.json"), { confirm: path("best.par"), json: true });
  const squares = HEADS.reduce(
    (sum, head, i) => sum + ((head - 1e-3 * DESIGN.get(i, 0) - 0.5 * DESIGN.get(i, 1)) / 0.05) ** 2,
    0,
  );
  expect(JSON.parse(stdout).objective).toBeCloseTo(squares, 5);
});

test("a faulty parameter file is located, and leaves no stale output", async () => {
  const folder = await written(strip(), "--full");
  runAsPest(folder, { r: 1e-3, q: 0 });
  writeFileSync(folder.path("case/parameters.txt"), "r 1e-3\nq ***\n");
  const { status, stderr } = await command("pest-run", folder.path("case/forward.json"));
  expect([status, stderr]).toEqual([2, expect.stringContaining("parameters.txt:2: q has no number")]);
  expect(readdirSync(folder.path("case"))).not.toContain("simulated.txt");
});

test("names keep to PEST's length, stay apart without case, and avoid its keywords", () => {
  const names = new PestNames(12);
  const wanted = ["K", "k", "Brunnen Süd", "conductivity12", "conductivity13", "none", "regular", "=1"];
  expect(wanted.map((name) => names.take(name))).toEqual([
    "k",
    "k_2",
    "brunnen_sud",
    "conductivi12",
    "conductivi13",
    "xnone",
    "xregular",
    "x1",
  ]);
});
