import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/errors.js";
import { parseTable, readTable } from "../../../src/formats/table/table.js";
import { complaint } from "../../model/data/context.js";

const CLEAN = "time,head\n0,1.5\n2.5,-0.0015\n10,1200\n";
const EXPECTED = [
  [0, 2.5, 10],
  [1.5, -0.0015, 1200],
];
const columns = (table, ...keys) => keys.map((key) => [...table.numbers(table.column(key))]);
const second = (text, settings?) => columns(parseTable(text, "a.csv", settings), 2)[0];
const dates = (cells, settings?) => {
  const table = parseTable(`date;v\n${cells.map((cell) => `${cell};1`).join("\n")}`, "a.csv", settings);
  return [...table.dates(table.column(1))].map((instant) => new Date(instant).toISOString().slice(0, 16));
};

describe("each form of a file gives the clean file's numbers", () => {
  const commas = (delimiter) => CLEAN.replaceAll(",", delimiter).replaceAll(".", ",");
  const accented = `Forêt d'Évreux – €\n${CLEAN}`;
  test.each(
    Object.entries({
      "UTF-8 with a mark": `\ufeff${CLEAN}`,
      "UTF-16 LE": iconv.encode(accented, "utf-16le", { addBOM: true }),
      "UTF-16 BE with no mark": iconv.encode(accented, "utf-16be"),
      "Windows-1252": iconv.encode(accented, "windows-1252"),
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      semicolons: CLEAN.replaceAll(",", ";"),
      tabs: CLEAN.replaceAll(",", "\t"),
      "aligning tabs": "time\thead\n0\t\t1.5\n2.5\t-0.0015\n10\t\t1200",
      "tabs and spaces": "time\thead\n0  1.5\n2.5\t-0.0015\n10\t1200",
      spaces: CLEAN.replaceAll(",", "   ").replace(/^/gm, " "),
      "padded commas": CLEAN.replaceAll(",", " , "),
      quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
      "a line break in a heading": CLEAN.replace("head", '"head\n(m)"'),
      "sep=": `sep=;\n${commas(";")}`,
      "decimal commas and tabs": commas("\t"),
      "decimal commas and spaces": commas(" "),
      "quoted decimal commas": 'time,head\n0,"1,5"\n"2,5","-0,0015"\n10,1200',
      thousands: 'time,head\n0,1.5\n2.5,-0.0015\n10,"1,200"',
      "thousands with points": "time;head\n0;1,5\n2,5;-0,0015\n10;1.200,0",
      Fortran: "time head\n0. .15+001\n2.5d0 -1.5D-3\n1E1 1.2E+03",
      comments: "# logger 7\ntime,head\n0,1.5 # dipped\n% gap\n2.5,-0.0015\n10,1200\n# end",
      "a commented header": "# a test\n# time (d), head (m)\n0 1.5\n2.5 -0.0015\n10 1200",
      "a title": `Pumping test, 2020\nStation:,12\n,\n${CLEAN}`,
      "a title over spaces": `Pumping test\n${CLEAN.replaceAll(",", " ")}`,
      "blank rows": CLEAN.replaceAll("\n", "\n\n,\n"),
      "trailing delimiters": CLEAN.replaceAll("\n", ",,\n"),
      capitals: CLEAN.toUpperCase(),
      "a row of units": CLEAN.replace("\n", "\nd,m\n"),
      "spaced units": CLEAN.replace("time,head", "time (d) head [m]").replaceAll(",", " "),
      "a row number": ",time,head\n0,0,1.5\n1,2.5,-0.0015\n2,10,1200",
    }),
  )("%s", (_, content) => {
    expect(columns(readTable(Buffer.from(content), "a.csv"), "time", "head")).toEqual(EXPECTED);
  });

  test("no header", () => {
    expect(columns(parseTable(CLEAN.replace("time,head\n", ""), "a.csv"), 1, 2)).toEqual(EXPECTED);
  });
});

test("an exponent of three digits needs no E", () => {
  expect(second("t v\n1 1.5-100\n2 -2.0+120")).toEqual([1.5e-100, -2e120]);
});

test("a line may be of any length", () => {
  const names = Array.from({ length: 1233 }, (_, index) => `well${index}`);
  const table = parseTable(`${names}\n${names.map((_, index) => index)}`, "a.csv");
  expect(columns(table, "WELL1232")).toEqual([[1232]]);
});

test("rows are chosen by whole names in any case, and keep their lines", () => {
  const table = parseTable("name,time,value\ndum,1,2\n\nDumbarton,1,3\nDUM,2,4", "a.csv");
  const chosen = table.where(table.column("name"), "dum");
  expect(chosen.rows.map(({ line }) => line)).toEqual([2, 5]);
  expect(chosen.texts(chosen.column(1))).toEqual(["dum", "DUM"]);
});

test("1,234 is ambiguous until the file or a setting tells", () => {
  expect(complaint(() => second("t;v\n1;1,234"))).toMatch(/a.csv:2: column 2 \(v\).*ambiguous.*decimal: comma/s);
  expect(second("t;v\n1;1,234", { decimal: "comma" })).toEqual([1.234]);
  expect(second("t;v\n1;1,234", { decimal: "point" })).toEqual([1234]);
  expect(second("t;v\n0,5;1,234")).toEqual([1.234]);
  expect(complaint(() => second("t;v\n0,5;1.234"))).toMatch(/ambiguous/);
});

test("03/04/2020 is ambiguous until the file or a setting tells", () => {
  expect(complaint(() => dates(["03/04/2020"]))).toMatch(/a.csv:2.*ambiguous.*dateOrder: day-first/s);
  expect(dates(["03/04/2020"], { dateOrder: "month-first" })).toEqual(["2020-03-04T00:00"]);
  expect(dates(["03/04/2020", "13/04/2020"])[0]).toBe("2020-04-03T00:00");
  expect(complaint(() => dates(["2021-02-29"]))).toMatch(/not in the calendar/);
});

test.each([
  "2020-04-03 14:30",
  "2020-04-03T16:30:00+02:00",
  "3 Apr 2020 2:30 PM",
  "April 3, 2020 14:30",
  "2020/4/3 14:30",
])("reads the date %s", (cell) => expect(dates([cell])).toEqual(["2020-04-03T14:30"]));

test.each([
  ["time,head\n0,1\n1,l.5\n2,3", /a.csv:3: column 2 \(head\): "l.5" is not a number/],
  ["time,head\n0,\n1,2\n2,3", /a.csv:2: column 2 \(head\): the cell is empty/],
  ["time,head\nn/a,n/a\n1,2\n2,3", /a.csv:2: column 2/],
  ["time,head\n0,1\n#N/A,#N/A\n2,3", /a.csv:3: column 2/],
  ["0,x\n1,2\n2,3", /a.csv:1: column 2/],
  ["time,head\n0,1,5\n1,2,5", /a.csv:2: this row has 3 cells/],
  ["x y v\n0 1 2\n1 2\n2 3 4", /a.csv:3: this row has 2 cells/],
  ['time,head\n0,1\n1,"2\n2,3', /a.csv:3: a quote is not closed/],
  ["time,head\n0,1e999", /a.csv:2.*too large/],
  ["time,head\n", /no rows of data/],
])("locates the fault in %j", (text, message) => {
  expect(complaint(() => second(text))).toMatch(message);
});

test("a mutated table gives finite numbers or an error that names the file", () => {
  const edit = fc.tuple(
    fc.nat(CLEAN.length),
    fc.nat(3),
    fc.string({ unit: fc.constantFrom(...',;\t \n"#.-eD19x(/:\0é'), maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 5 }), (edits) => {
      const text = edits.reduce((sofar, [at, cut, put]) => sofar.slice(0, at) + put + sofar.slice(at + cut), CLEAN);
      try {
        expect(
          columns(readTable(Buffer.from(text), "a.csv"), 1, 2)
            .flat()
            .every(Number.isFinite),
        ).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.diagnostics[0].file).toBe("a.csv");
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});
