import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readTable } from "../../../src/formats/table/table.js";
import { DIMENSIONS } from "../../../src/model/units.js";
import { complaint, hasReferenceData, read, referenceFile } from "./context.js";

const at = (value, ...times) => times.map((time) => value.at(0, 0, 0, time));
const close = (...numbers) => numbers.map((number) => expect.closeTo(number, 9));
const RATE = { expectation: { dimension: DIMENSIONS.volumeRate } };

test("a step holds from just after its time up to the next", () => {
  const value = read({}, "time,head\n0,5\n0.3,7\n1,7\n2,9");
  expect(at(value, -1, 0, 0.1, 0.1 + 0.2, 0.300001, 2, 2.1, 0.2)).toEqual([5, 5, 5, 5, 7, 7, 9, 5]);
  expect(value.jumps).toEqual([0.3, 2]);
  expect(value.span).toEqual([0, 2]);
});

test("a linear series has no jumps, and is level beyond its ends", () => {
  const value = read({ interpolation: "linear" }, "1 10\n3 20");
  expect(at(value, 0, 1.5, 3, 4)).toEqual([10, 12.5, 20, 20]);
  expect(value.jumps).toBeUndefined();
});

test("an inline series takes quantities, dates and a unit of time", () => {
  const series = [
    [0, "1 ft"],
    [12, 2],
    ["2020-01-03", 3],
  ];
  const value = read({ series, timeUnit: "h" }, undefined, { start: "2020-01-01" });
  expect(value.jumps).toEqual(close(0.5, 2));
  expect(at(value, 0.2)).toEqual([0.3048]);
});

test.each(["time (h),Q [m3/h]", "TIME (H),Q (M³/H)", "time,Q\nh,m3/h", "time_h,Q_m3_h", "hours,Q m3/h"])(
  "converts the units of %j",
  (header) => {
    const value = read({}, `${header}\n0,1\n12,2`, RATE);
    expect([...at(value, 0.4, 0.6), ...value.jumps]).toEqual(close(24, 48, 0.5));
  },
);

test("dates count from the start, with a column of clock times if there is one", () => {
  const start = { start: "2020-02-28 12:00" };
  expect(read({}, "date,head\n2020-02-28,1\n2020-03-01,2", start).span).toEqual([-0.5, 1.5]);
  expect(read({}, "date,time,head\n2020-02-28,18:00,1\n2020-03-01,00:00,2", start).span).toEqual([0.25, 1.5]);
});

test("missing rows are skipped only on request, and counted", () => {
  const value = read({ missing: [-9999, "NA"] }, "time,head\n0,1\n1,-9999.0\n2,\n3,na\n4,2");
  expect(value.jumps).toEqual([4]);
  expect(value.warnings[0]).toMatch(/skipped 3 rows of data.csv.*line 3/);
});

test.each([
  [{}, "time,head\n0,1\n2,1\n1,1", /data.csv:4: column 1 \(time\): "1" is earlier than the time on line 3/],
  [{}, "time,head\n0,1\n0,2", /data.csv:3.*repeats/],
  [
    {
      series: [
        [1, 1],
        [1, 2],
      ],
    },
    undefined,
    /series\[1\]: 1 repeats/,
  ],
  [{}, "time,head (m3/d)\n0,1", /data.csv:1: column 2.*wrong dimension/],
  [{}, "time,head (cubits)\n0,1", /"cubits" is not a known unit/],
  [{}, "time,a,b\n0,1,2", /a or b.*column: a/s],
  [{}, "date,head\n2020-01-01,1", /start: 2020/],
  [{}, "date,head\n43831,1", /"43831" is not a date/],
  [{ kind: "series", log: true }, "time,head\n0,1", /a time series takes no log/],
])("refuses %j with %j", (entry, content, message) => {
  expect(complaint(() => read(entry, content))).toMatch(message);
});

describe.skipIf(!hasReferenceData)("field records", () => {
  test.each(["piezometer_h30", "piezometer_h90", "dalem_p30", "dalem_p60", "dalem_p90", "dalem_p120"])("%s", (name) => {
    const text = readFileSync(referenceFile(`pumping/${name}.txt`), "utf8");
    const rows = text
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.trim().split(/\s+/).map(Number));
    const value = read({ interpolation: "linear" }, text);
    const perDay = name.startsWith("dalem") ? 1 : 1440;
    expect(at(value, ...rows.map(([time]) => time / perDay))).toEqual(close(...rows.map(([, head]) => head)));
  });

  test("Wood River's heads", () => {
    const bytes = readFileSync(referenceFile("wood-river/obs.wells.head.csv"));
    const rows = bytes
      .toString()
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","));
    const table = readTable(bytes, "heads.csv");
    expect(table.rows).toHaveLength(3477);
    expect([...table.dates(table.column("datetime"))]).toEqual(rows.map(([, date]) => Date.parse(`${date}Z`)));
    expect([...table.numbers(table.column("head"))]).toEqual(rows.map(([, , head]) => Number(head)));
    const inFeet = read({ rows: { pestname: 2 } }, bytes, { start: "1995-01-01", units: { length: "ft", time: "d" } });
    expect(at(inFeet, 0)).toEqual(close(Number(rows[1][2]) / 0.3048));
  });
});
