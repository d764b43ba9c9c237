import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadModel, simulate } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { diagnosticsOf, edited, faultsOf, folderWith, PLAN, SECTION } from "../samples.js";

// The model, the slip, and the one error that it must give: line, cause, remedy.
test.each([
  [SECTION, "  K: 864 m/d", "\tK: 864 m/d", 7, /YAML syntax/, /spaces/],
  [SECTION, "  K: 864 m/d", "  K: 864 m/d\n  K: 3", 8, /YAML syntax/, /Keep one/],
  [SECTION, "0.35", "*0.35", 10, /refers to no earlier/, /quotes/],
  [SECTION, "porosity", "porosty", 10, /unknown key "porosty"/, /"porosity"/],
  [SECTION, "boundaries:", "Boundaries:", 11, /unknown key/, /"boundaries"/],
  [SECTION, "0.35", "0,35", 10, /cut short by a comma/, /decimals with a point/],
  [SECTION, "conductivity: K", "conductivity: max(K, 1)", 10, /cut short by a comma/, /quotes around a formula/],
  [SECTION, "0.35", "-0.35", 10, /cannot be -0.35/, /above 0 and at most 1/],
  [SECTION, "0.35", ".nan", 10, /is not a number/, /above 0/],
  [SECTION, "0.35", "0.35 - x", 10, /cannot be -.* at x = /, /above 0/],
  [SECTION, "diffusion: 6", "diffusion: 6 m/d", 10, /length\/time, and length²\/time is needed/, /m²\/d/],
  [SECTION, "864 m/d", "864 furlongs", 7, /not a known unit/, /m, km/],
  [SECTION, "864 m/d", "2 * K", 7, /defined by itself/, /number/],
  [SECTION, "  K: 864 m/d", "  - K: 864 m/d", 6, /cannot be/, /names with values/],
  [SECTION, "time: d,", "time: dya,", 2, /not a unit of time/, /\bd\b/],
  [SECTION, "where: left", "where: { x: [5, 6] }", 12, /selects nothing/, /x = 0 to 2/],
  [SECTION, "where: left", "where: lefft", 12, /neither a side nor a group/, /"left"/],
  [SECTION, "[1.5, 0.25]", "[2.5, 0.25]", 18, /x = 2.5, z = 0.25 is outside/, /x = 0 to 2/],
  [SECTION, "name: wedge", "name: toe", 18, /used twice/, /own name/],
  [SECTION, "cells: [8, 4]", "cells: [8, 0]", 5, /cannot be 0/, /at least 1/],
  [PLAN, "[200, 200]", "[500, 200]", 13, /outside the mesh/, /x = 0 to 400/],
  [PLAN, "[200, 200], radius: 0.1, pumping: Q", "[far, 200], radius: 0.1, pumping: x", 13, /"far"/, /parameters/],
  [PLAN, "thickness: 10", "thickness: -10", 9, /cannot be -10/, /above 0/],
  [PLAN, "conductivity: 20", "conductivity: 20 m", 9, /wrong dimension/, /m\/d/],
  [PLAN, "physics: flow", "physics: flwo", 3, /not one of the choices/, /"flow"/],
  [`\`\`\`yaml\n${PLAN}\`\`\`\n`, "thickness: 10", "thickness: 0", 10, /cannot be 0/, /above 0/],
  [PLAN, "y: [0, 400]", "y: [0, 400], z: [9]", 5, /cannot be \[9\]/, /two or more/],
  [PLAN, "physics: flow", "", 1, /is missing/, /flow, transport, variable-density or sharp-interface/],
  [PLAN, "head: 0 }", "head: { file: lake.csv } }", 11, /cannot read lake.csv/, /relative to the model/],
  [PLAN, "head: 0 }", "head: { file: . } }", 11, /a folder/, /relative to the model/],
])("slip %# gives one located error", async (model, from, to, line, cause, remedy) => {
  expect(await faultsOf(edited(model, { [from]: to }))).toMatchObject([
    {
      file: expect.stringMatching(/model.yaml$/),
      line,
      cause: expect.stringMatching(cause),
      remedy: expect.stringMatching(remedy),
    },
  ]);
});

test("faults of structure and of meaning come at once, in reading order", async () => {
  const changes = { "0.35": "2", diffusion: "difusion", "where: right": "where: sea", "10 min": "10 m", "1.5,": "9," };
  expect((await faultsOf(edited(SECTION, changes))).map(({ setting }) => setting)).toEqual([
    "materials[0].porosity",
    "materials[0].difusion",
    "boundaries[1].where",
    "time.step",
    "observations[1].at",
  ]);
});

test.each([
  [{ k: 3 }, "--set k", /no parameter "k"/],
  [{ K: "3 kg" }, "--set K", /wrong dimension/],
  [{ K: "3,5" }, "--set K", /comma/],
  [{ K: Number.NaN }, "--set K", /NaN/],
  [{ K: "absent.csv" }, "--set K", /cannot read absent.csv/],
  [{ K: -3 }, "materials[0].conductivity", /cannot be -3 \(from "K"\)/],
])("the value %o is refused", async (parameters, setting, cause) => {
  expect(await faultsOf(SECTION, {}, { parameters })).toMatchObject([{ setting, cause: expect.stringMatching(cause) }]);
});

test("JSON may have comment lines, padded texts and numbers in quotes", async () => {
  const quoted = (_, value) => (typeof value === "object" ? value : ` ${value} `);
  const path = folderWith({ "m.json": `// A lake\n${JSON.stringify(parse(PLAN), quoted, "\t")}` });
  const [json, yaml] = [await loadModel(path("m.json")), await modelFrom(PLAN)];
  expect((await simulate(json)).observations).toEqual((await simulate(yaml)).observations);
});

test.each([
  ["linear", 4, "Q", 1],
  ["linear", 4, "2 * Q", 1],
  ["linear", 4, "inline", 1],
  ["linear", 10, "Q", 0],
  ["step", 4, "Q", 0],
])("a %s series up to day %i, used as %s, gives %i warnings", async (interpolation, end, use, count) => {
  const series = `{ series: [[0, 100], [${end}, 300]], interpolation: ${interpolation} }`;
  const changes = { "500 m3/d": `{ value: ${series} }`, "pumping: Q": `pumping: ${use.replace("inline", series)}` };
  const { warnings } = await modelFrom(edited(PLAN, changes));
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/wells\[0\].pumping: .* 4 d.* 10 d/)));
});

/** Cells of 10 m from 0 to `size`, with no data where `isGap`. */
function grid(size, isGap = () => false) {
  const centres = Array.from({ length: size / 10 }, (_, i) => 10 * i + 5);
  const rows = centres.toReversed().map((y) => centres.map((x) => (isGap(x, y) ? -9 : 1)).join(" "));
  const header = `ncols ${rows.length}\nnrows ${rows.length}\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -9`;
  return [header, ...rows].join("\n");
}

test.each([
  ["thickness: 10", "thickness: { file: g.asc }", "materials[0].thickness"],
  ["where: left, head: 0", "where: left, head: { file: g.asc }", "boundaries[0].head"],
  ["initial: { head: 0", "initial: { head: { file: g.asc }", "initial.head"],
  ["pumping: Q", "pumping: { file: g.asc }", "wells[0].pumping"],
])("a grid that is too small for %s is a located error", async (from, to, setting) => {
  expect(await faultsOf(edited(PLAN, { [from]: to }), { "g.asc": grid(100) })).toMatchObject([
    { setting, line: expect.any(Number), cause: expect.stringMatching(/g.asc has no data at x = /) },
  ]);
});

test("so is a gap in a grid that lies between the places that are checked", async () => {
  const model = {
    physics: "transport",
    mesh: { box: { x: [0, 400], y: [0, 400], cells: [2, 2] } },
    velocity: [1, 0],
    materials: [{ porosity: 0.3, diffusion: 1, thickness: 1, production: { file: "g.asc" } }],
    time: { end: 1, step: 1 },
  };
  const files = { "g.asc": grid(400, (x, y) => [x, y].every((each) => Math.abs(each - 200) < 30)) };
  expect(await diagnosticsOf(modelFrom(model, files).then(simulate))).toMatchObject([
    { setting: "materials[0].production", line: expect.any(Number), cause: expect.stringMatching(/x = 200, y = 200/) },
  ]);
});

test("a line that reaches far beyond the mesh counts only within it", async () => {
  const levelWith = async (line) => {
    const river = `where: { line: ${line} }, river: { stage: 0, bottom: -9, resistance: 2, width: 5 }`;
    return (await simulate(await modelFrom(edited(PLAN, { "where: left, head: 0": river })))).observations.level[9];
  };
  expect(await levelWith("[[100, -1e10], [100, 1e10]]")).toBeCloseTo(await levelWith("[[100, 0], [100, 400]]"), 3);
});
