import { describe, expect, it } from "vitest";
import { simulate } from "../../../src/index.js";
import { modelOf } from "../../../src/model/model.js";
import { inScenario } from "../../../src/model/setup.js";
import { distance, largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { command, edited, faultsOf, folderWith, PLAN, SECTION } from "../samples.js";

const VOLUME = {
  "y: [0, 400], cells: [8, 8]": "y: [0, 400], z: [-20, 0], cells: [4, 4, 2]",
  ", thickness: 10": "",
};
const WEDGE_VOLUME = {
  "z: [0, 1], cells: [8, 4]": "y: [0, 1], z: [0, 1], cells: [4, 2, 2]",
  "[1.5, 0.25]": "[1.5, 0.5, 0.25]",
  "  - { name: toe, isochlor: 17.5, along: bottom }\n": "",
};
const plan = (value, changes = {}) => edited(PLAN, { "conductivity: 20": `conductivity: ${value}`, ...changes });
const section = (value, changes = {}) => edited(SECTION, { "conductivity: K": `conductivity: ${value}`, ...changes });
const MODELS = [
  ["a well in a plan", (value) => plan(value), 400, 20],
  ["a well in a volume", (value) => plan(value, VOLUME), 400, 20],
  ["a wedge in a section", (value) => section(value), 2, 800],
  ["a wedge in a volume", (value) => section(value, WEDGE_VOLUME), 2, 800],
] as const;
const VARIOGRAM = "variogram: { model: exponential, partialSill: 1, range: 200 }";
const pilots = (settings, rest = VARIOGRAM) => `{ pilotPoints: { ${settings} }, ${rest} }`;
const expansion = (settings, rest = VARIOGRAM) => `{ karhunenLoeve: { ${settings} }, ${rest} }`;
const conductivities = ({ setup }) => setup.model.aquifer.materials.conductivity.filter((_, i) => i % 6 === 0);

async function expectSameRuns(model, values, rebuilt) {
  const stated = await simulate(model);
  const [followed, plain] = [await simulate(modelOf(inScenario(model.setup, values))), await simulate(rebuilt)];
  const change = (name) => distance(stated.fields[name], plain.fields[name]);
  for (const name of Object.keys(plain.fields))
    expect(distance(followed.fields[name], plain.fields[name])).toBeLessThan(1e-6 * change(name));
  for (const [name, series] of Object.entries(plain.observations).filter(([name]) => name !== "toe"))
    expect(distance(followed.observations[name], series)).toBeLessThan(1e-7 * largest(series));
}

describe.each(MODELS)("a scenario of %s", (_, withConductivity, length, typical) => {
  const variogram = `variogram: { model: exponential, partialSill: 0.5, range: ${length / 2} }`;

  it("equals the model that is kriged from its pilot points' numbers", async () => {
    const settings = `name: P, spacing: ${length / 3}, value: ${typical}, range: [${typical / 4}, ${typical * 4}]`;
    const model = await modelFrom(withConductivity(pilots(settings, variogram)));
    const [{ names, points, axes }] = model.setup.parameterFields;
    expect(model.setup.varied.map(({ name }) => name)).toEqual(names);
    const values = names.map((_, i) => typical * 3 ** Math.sin(2 * i + 1));
    const table = [[...axes, "value"], ...points.map((point, i) => [...point.slice(0, axes.length), values[i]])];
    const kriged = await modelFrom(withConductivity(`{ file: k.csv, log: true, ${variogram} }`), {
      "k.csv": table.join("\n"),
    });
    await expectSameRuns(model, Object.fromEntries(names.map((name, i) => [name, values[i]])), kriged);
  });

  it("equals the model that is built with its expansion's numbers", async () => {
    const text = withConductivity(expansion("terms: 3, mean: M", variogram));
    const declaring = (entries) => edited(text, { "parameters:\n": `parameters:\n  ${entries.join("\n  ")}\n` });
    const model = await modelFrom(declaring([`M: { value: ${typical}, range: [1, 2000] }`]));
    const values = { M: 1.5 * typical, xi1: -1, xi2: 2, xi3: 0.5 };
    const plain = await modelFrom(declaring(Object.entries(values).map((entry) => entry.join(": "))));
    expect([model, plain].map(({ setup }) => setup.varied.length)).toEqual([4, 0]);
    await expectSameRuns(model, values, plain);
  });
});

describe("pilot points", () => {
  it("take names, places and values from a table, unless the model or --set states them", async () => {
    const files = { "p.csv": "Name;x (km);y (km);K (m/h)\nA;0,1;0,1;1\nB;0,3;0,1;2\nC;0,2;0,3;3\n" };
    const text = plan(`{ file: p.csv, pilotPoints: { range: [1, 100] }, ${VARIOGRAM} }`, {
      "parameters:": "parameters:\n  B: 7",
    });
    const { parameters, setup } = await modelFrom(text, files, { parameters: { C: "0.5 m/h" } });
    expect(parameters).toEqual({ B: 7, Q: 500, A: expect.closeTo(24), C: expect.closeTo(12) });
    expect(setup.varied).toEqual(["A", "C"].map((name) => ({ name, range: [1, 100], isLogarithmic: true })));
    expect(setup.parameterFields[0]).toMatchObject({
      names: ["A", "B", "C"],
      points: [
        [100, 100, 0],
        [300, 100, 0],
        [200, 300, 0],
      ],
    });
  });

  it.each(["x,z\n0.5,0.25\n1.5,0.75", "0.5 0.25\n1.5 0.75"])("take places alone from %j", async (table) => {
    const { setup } = await modelFrom(section(`{ file: p.csv, pilotPoints: { value: 5 }, ${VARIOGRAM} }`), {
      "p.csv": table,
    });
    expect(setup.parameterFields[0]).toMatchObject({
      names: ["conductivity1", "conductivity2"],
      points: [
        [0.5, 0.25, 0],
        [1.5, 0.75, 0],
      ],
    });
  });

  it("skip a row with no name if told to", async () => {
    const text = plan(`{ file: p.csv, missing: empty, pilotPoints: {}, ${VARIOGRAM} }`);
    const { parameters } = await modelFrom(text, { "p.csv": "name,x,y,K\nA,0,0,1\n,9,9,2\nC,300,0,3" });
    expect(parameters).toEqual({ Q: 500, A: 1, C: 3 });
  });

  it("are kriged from their nearest neighbours as data are", async () => {
    const rest =
      "variogram: { partialSill: 1, nugget: 0.2, range: 300, angle: 20, anisotropy: 2 }, neighbours: 3, log: false";
    const files = { "p.csv": "x,y,K\n10,20,5\n300,40,9\n170,210,30\n50,380,11\n390,330,17" };
    const [piloted, kriged] = await Promise.all(
      ["pilotPoints: {}, ", ""].map((key) => modelFrom(plan(`{ file: p.csv, ${key}${rest} }`), files)),
    );
    expect(distance(conductivities(piloted), conductivities(kriged))).toBeLessThan(1e-12);
  });

  it("are spaced over their material alone, and check says where", async () => {
    const zone = `  - { where: { polygon: [[0, 0], [400, 0], [400, 200], [200, 200], [200, 400], [0, 400]] }, conductivity: ${pilots("name: K, spacing: 200 m, value: 3", "variogram: { range: 300 }")} }\nboundaries:`;
    const path = folderWith({ "model.yaml": edited(PLAN, { "boundaries:": zone }) });
    const { stdout } = await command("check", path("model.yaml"), { json: true });
    expect(JSON.parse(stdout).parameterFields).toEqual([
      {
        setting: "materials[1].conductivity",
        parameters: ["K1", "K2", "K3"],
        points: [
          [100, 100],
          [300, 100],
          [100, 300],
        ],
      },
    ]);
  });
});

describe("an expansion", () => {
  it("honours a measurement at the centre of a cell in every scenario", async () => {
    const text = plan(`{ file: k.csv, karhunenLoeve: { terms: 4 }, ${VARIOGRAM} }`, {
      "cells: [8, 8]": "cells: [8, 8], element: quadrilateral",
    });
    const files = { "k.csv": "x,y,K\n25,25,3\n375,375,70\n200,100,20" };
    const values = conductivities(await modelFrom(text, files, { parameters: { xi1: 2, xi4: -1.5 } }));
    expect(distance([values[0], values[63]], [3, 70])).toBeLessThan(1e-10);
  });

  it("has check say its share of the variance, of which the nugget is never held", async () => {
    const variogram = "variogram: { model: gaussian, nugget: 1, partialSill: 3, range: 1e5 }";
    const path = folderWith({ "model.yaml": plan(expansion("terms: 3, mean: 20", variogram)) });
    expect((await command("check", path("model.yaml"))).stdout).toContain(
      "3 Karhunen–Loève terms, xi1 to xi3, with 75% of the variance",
    );
  });
});

describe("bad input", () => {
  const AT = "materials[0].conductivity";
  it.each([
    [pilots("value: 1"), AT, "have no places"],
    [pilots("spacing: 100"), AT, "have no value"],
    [pilots("spacing: 100, points: [[0, 0]], value: 1"), AT, "placed by points and spacing"],
    [pilots("spacing: 0, value: 1"), `${AT}.pilotPoints.spacing`, "cannot be 0"],
    [pilots("spacing: [1, 2, 3], value: 1"), `${AT}.pilotPoints.spacing`, "has 3 lengths"],
    [pilots("spacng: 100, value: 1"), `${AT}.pilotPoints.spacng`, "unknown key"],
    [pilots("points: [[0, 0], [0, 0]], value: 1"), `${AT}.pilotPoints.points[1]`, "same place as point 1"],
    [pilots("points: [[0, 0, 0]], value: 1"), `${AT}.pilotPoints.points[0]`, "has 3 coordinates"],
    [pilots("spacing: 100, value: 1 kg"), `${AT}.pilotPoints.value`, "has a unit"],
    [pilots("spacing: 100, value: 1, range: [0, 5]"), `${AT}.pilotPoints.range[0]`, "cannot be 0"],
    [pilots("spacing: 100, value: 1, range: [5, 1]"), AT, "range is empty"],
    [pilots("spacing: 100, value: 1, name: my K"), AT, 'could not use "my K1"'],
    [pilots("spacing: 100, value: 1", "log: true"), AT, "variogram's range"],
    [pilots("spacing: 100, value: 1", "random: true"), AT, "takes no random"],
    [expansion("mean: 1"), `${AT}.karhunenLoeve.terms`, "is missing"],
    [expansion("terms: 3"), AT, "neither data nor a mean"],
    [expansion("terms: 3, mean: -1"), `${AT}.karhunenLoeve.mean`, "cannot be -1"],
    [expansion("terms: 150, mean: 1"), AT, "has only 128 terms"],
    [expansion("terms: 3, mean: 1", "variogram: { exponent: 1, coefficient: 1 }"), AT, "rises to a sill"],
    [`{ x: ${expansion("terms: 1, mean: 1")}, y: ${expansion("terms: 1, mean: 1")} }`, `${AT}.y`, `of ${AT}.x already`],
  ])("in %s is located, and --set is not blamed for it", async (value, setting, cause) => {
    expect(await faultsOf(plan(value), {}, { parameters: { xi1: 1 } })).toMatchObject([
      { line: 9, setting, cause: expect.stringContaining(cause) },
    ]);
  });

  it.each([
    ["name,x,y,K\nA,0,0,1\nA,5,5,1", 3, 'line 2 has the name "A" too'],
    ["name,x,y,K\nA,0,0,1\nB,0,0,1", 3, "line 2 has a point at the same x and y"],
    ["name,x,y,K\nPP-1,0,0,1", 2, 'could not use "PP-1"'],
    ["name,x,y,K\nA,0,0,-1", 2, "cannot be -1"],
    ["name,x,y,z\nA,0,0,1", 1, "no column of values"],
  ])("in the table %j is located", async (table, line, cause) => {
    expect(await faultsOf(plan(`{ file: p.csv, pilotPoints: {}, ${VARIOGRAM} }`), { "p.csv": table })).toMatchObject([
      { file: "p.csv", line, cause: expect.stringContaining(cause) },
    ]);
  });

  it.each([
    ["K1", -3, "cannot be -3"],
    ["K1", "1 + t", "cannot depend on t"],
    ["K1", "3 m", "wrong dimension"],
    ["K9", 3, "no parameter"],
  ])("in --set %s=%s is refused", async (name, value, cause) => {
    const text = plan(pilots("name: K, spacing: 200, value: 1"));
    expect(await faultsOf(text, {}, { parameters: { [name]: value } })).toMatchObject([
      { setting: `--set ${name}`, cause: expect.stringContaining(cause) },
    ]);
  });

  it("outside a material is refused", async () => {
    expect(
      await faultsOf(edited(PLAN, { "{ head: 0 }": `{ head: ${pilots("spacing: 100, value: 1")} }` })),
    ).toMatchObject([{ setting: "initial.head", cause: "cannot be made of pilot points or an expansion" }]);
  });
});
