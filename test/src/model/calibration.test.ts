import { expect, test } from "vitest";
import { loadModel } from "../../../src/index.js";
import { readCalibration } from "../../../src/model/calibration.js";
import { command, diagnosticsOf, edited, folderWith, PLAN } from "../samples.js";

const MODEL = `${edited(PLAN, {
  "Q: 500 m3/d": "Q: { value: 500 m3/d, range: [100, 900] }\n  b: 10",
  "step: 1 }": "step: 1, start: 2020-01-01 }",
})}  - { name: P 2, at: [100, 100] }\n`;

async function planOf(section, table = "") {
  const path = folderWith({ "model.yaml": `${MODEL}calibration: ${section}`, "d.csv": table });
  return readCalibration((await loadModel(path("model.yaml"))).setup);
}
const rowsOf = ({ measurements }) =>
  measurements.map(({ observation, time, value }) => [observation, time, value].map((each) => Number(each.toFixed(9))));
const TABLE = "{ data: [{ file: d.csv }] }";

test.each([
  ["two bare columns", "{ observation: level, file: d.csv }", "2 -1\n4.5 -2\n"],
  ["other units", "{ observation: level, file: d.csv, timeUnit: h, unit: cm }", "48,-100\n108,-200\n"],
  ["units in the headings", "{ observation: level, file: d.csv }", "# time (h), head (cm)\n48 -100\n108 -200\n"],
  ["dates", "{ observation: level, file: d.csv }", "date;head\n2020-01-03 00:00;-1,0\n2020-01-05 12:00;-2,0\n"],
  ["a long table with no header", "{ file: d.csv }", "level,2,-1\nLEVEL,4.5,-2\n"],
  [
    "a part of a long table",
    "{ observation: level, file: d.csv }",
    "name,time,value\nlevel,2,-1\nP 2,3,0\nlevel,4.5,-2\n",
  ],
  [
    "rows under another name",
    "{ observation: level, file: d.csv, rows: { well: W } }",
    "well,time,head\nW,2,-1\nV,2,0\nW,4.5,-2\n",
  ],
  ["a series in the model file", "{ observation: level, series: [[2, -1], [108 h, -200 cm]] }", ""],
  ["single values", "{ observation: level, time: 2, value: -1 }, { observation: level, time: 4.5, value: -2 }", ""],
])("measurements are read from %s", async (_, entry, table) => {
  expect(rowsOf(await planOf(`{ data: [${entry}] }`, table))).toEqual([
    [0, 2, -1],
    [0, 4.5, -2],
  ]);
});

test.each([
  ["long", "time,name,value\n4,P 2,-0.5\n2,level,-1\n3,P 2,-0.4\n"],
  ["wide", "time,P 2 (m),level\n4,-0.5,\n2,,-1\n3,-0.4,\n"],
])("a %s table holds several observations, in any order of time", async (_, table) => {
  expect(rowsOf(await planOf(TABLE, table))).toEqual([
    [1, 4, -0.5],
    [1, 3, -0.4],
    [0, 2, -1],
  ]);
});

test("columns of weights and deviations apply row by row", async () => {
  const weighted = await planOf(TABLE, "name,time,value,weight\nlevel,2,-1,3\nlevel,3,-1,0\nlevel,4,-1,0.5\n");
  expect([weighted.measurements.map(({ weight }) => weight), weighted.isNoiseKnown]).toEqual([[3, 0.5], false]);
  const stated = await planOf(TABLE, "name,time,value (cm),sd\nlevel,2,-100,5\n");
  expect([stated.measurements[0].weight, stated.isNoiseKnown]).toEqual([20, true]);
});

test("rows that cannot be used are counted in a warning", async () => {
  const { warnings, measurements } = await planOf(
    TABLE,
    "name,time,value\nlevel,0,0\nlevel,2,-1\nlevel,3,-1\nlevel,11,-2\nP9,2,0\n",
  );
  expect(measurements).toHaveLength(2);
  expect(warnings).toEqual([expect.stringContaining('rows of "P9"'), expect.stringContaining("skipped 2 of 4")]);
});

const SOUND = "data: [{ observation: level, series: [[1, 0], [2, 0]] }]";
test.each([
  [`{ vary: [q], ${SOUND} }`, "", "calibration.vary[0]", /no parameter "q"/],
  [`{ vary: [b], ${SOUND} }`, "", "calibration.vary[0]", /not a number with a range/],
  [`{ priors: { b: { factor: 2 } }, ${SOUND} }`, "", "calibration.priors.b", /not calibrated/],
  [`{ priors: { Q: { mean: 2 } }, ${SOUND} }`, "", "calibration.priors.Q", /how sure/],
  [`{ priors: { Q: { deviation: 2 m } }, ${SOUND} }`, "", "calibration.priors.Q.deviation", /wrong dimension/],
  ["{ data: [{ observation: levl, value: 1 }] }", "", "calibration.data[0]", /no observation "levl"/],
  ["{ data: [{ observation: level, value: 1 }] }", "", "calibration.data", /1 measurement for 1 parameter/],
  ["{ data: [{ observation: level, time: 50, value: 1 }] }", "", "calibration.data[0]", /no time lies within/],
  ["{ data: [{ observation: level, file: no.csv }] }", "", "calibration.data[0]", /cannot read no.csv/],
  [TABLE, "1,2\n2,3\n", "calibration.data[0]", /which observation/],
  [TABLE, "name,time,value\nlevel,1,2\nlevel,2,dry\nlevel,3,1\n", "column 3 (value)", /dry/],
  [TABLE, "name,time,value\nA,1,2\n", "column 1 (name)", /no row is of "level" or "P 2"/],
])("%s is refused", async (section, table, setting, cause) => {
  const [fault, ...others] = await diagnosticsOf(planOf(section, table));
  expect([fault.setting, others]).toEqual([setting, []]);
  expect(fault.cause).toMatch(cause);
  expect(fault.line).toBeGreaterThan(0);
});

test("only check and calibrate need the data", async () => {
  const path = folderWith({ "model.yaml": `${MODEL}calibration: ${TABLE}` });
  expect((await command("simulate", path("model.yaml"), { out: path("out") })).status).toBe(0);
  expect(await command("check", path("model.yaml"))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot read d.csv"),
  });
});
