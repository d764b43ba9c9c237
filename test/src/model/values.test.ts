import { expect, test } from "vitest";
import { constantExpression } from "../../../src/model/expression.js";
import { ValueFault } from "../../../src/model/faults.js";
import { parseValue } from "../../../src/model/value.js";

const SI = { length: "m", time: "s", mass: "kg" };

function evaluate(text, units = SI) {
  return parseValue(text, { units, names: ["K", "L"], valueOf: () => constantExpression(4) }).at(1, 2, 3, 400);
}

test.each([
  ["864 m/d", 0.01],
  ["500 min", 30000],
  ["1 yr", 31557600],
  ["1 mi", 1609.344],
  ["1 in", 0.0254],
  ["1 lb", 0.4535924],
  ["1 acre", 4046.856],
  ["1 acre-ft", 1233.482],
  ["1 ft/day", 3.527778e-6],
  ["1 gpm", 6.30902e-5],
  ["1 MGD", 0.04381264],
  ["1 cfs", 0.02831685],
  ["1 gpd/ft2", 4.715953e-7],
  ["3.6 m³/h", 1e-3],
  ["86.4 ML/d", 1],
  ["5 L/s", 5e-3],
  ["35 g/L", 35],
  ["250 mg/l", 0.25],
  ["1 µg/L", 1e-6],
  ["1 cm^2 s^-1", 1e-4],
  ["86400 kg/(m3 d)", 1],
  ["0.3048 1/ft", 1],
  ["35 %", 0.35],
  ["1.5D-3", 0.0015],
])("%s is %d in SI units", (text, expected) => {
  expect(evaluate(text) / expected).toBeCloseTo(1, 6);
});

test("a quantity is converted to the model's own units", () => {
  expect(evaluate("1 gpm", { length: "ft", time: "d" })).toBeCloseTo(192.5, 9);
  expect(() => evaluate("35 g/L", { length: "m", time: "d" })).toThrow(/no unit of mass/);
});

test.each([
  ["x + 10 * y + 100 * z + t", 721],
  ["-2^2 + 2**3", 4],
  ["100 / L", 25],
  ["2 × K − 1", 7],
  ["max(x, z, y) * cos(pi)", -3],
  ["ln(e) + log10(100)", 3],
  ["x < y and not (y > z) ? 5 : 6", 5],
  ["30 < t mod 365 < 40", 1],
  ["30 < t mod 365 < 35", 0],
  ["mod(-1, 3)", 2],
])("%s is %d", (text, expected) => {
  expect(evaluate(text)).toBeCloseTo(expected, 12);
});

test.each([
  "K = 3",
  "f(a) = a",
  "x; y",
  "K.constructor",
  "constructor",
  'evaluate("1")',
  'sin["name"]',
  "import({})",
  "toString()",
  '"text"',
  "[1, 2]",
  "{ a: 1 }",
  "1:1e9",
  "x!",
  "2 K x",
  "x²",
  "5 m + 3",
  "",
  `${"(".repeat(990)}x`,
  "x+".repeat(2000),
])("formula %# is not arithmetic, and is refused", (text) => {
  expect(() => evaluate(text)).toThrow(ValueFault);
});
