import { expect, test } from "vitest";
import {
  formatDuration,
  formatNumber,
  formatPercent,
  formatResolved,
  formatUnit,
  titleWithUnit,
  withUnit,
} from "../../src/report/format.js";

test.each([
  [0, "0"],
  [-0, "0"],
  [0.012345, "0.0123"],
  [-2.5, "−2.5"],
  [1825.4, "1,825"],
  [5_200_350, "5,200,350"],
  [3.14159e-7, "3.14×10⁻⁷"],
  [-9.999e-5, "−1×10⁻⁴"],
  [2e12, "2×10¹²"],
  [Number.NaN, "n/a"],
  [Infinity, "n/a"],
])("%d is written %s", (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test("a resolution keeps close values apart and hides round-off", () => {
  expect(formatResolved(150.02, 0.01)).toBe("150.02");
  expect(formatResolved(0.1 + 0.2, 0.1)).toBe("0.3");
  expect(formatResolved(-1e-17, 0.1)).toBe("0");
});

test("numbers on one axis share a notation", () => {
  expect(formatResolved(0.0005, 0.0005, 0.002)).toBe("0.0005");
});

test.each([
  ["m3/d", "m³/d"],
  ["kg m^-3", "kg m⁻³"],
  ["1/m", "1/m"],
  ["mg/L NO3", "mg/L NO3"],
])("the unit %s is written %s", (unit, text) => {
  expect(formatUnit(unit)).toBe(text);
});

test("dimensionless and missing values carry no unit", () => {
  expect(withUnit("2", "")).toBe("2");
  expect(titleWithUnit("Time", "")).toBe("Time (–)");
  expect(withUnit(formatNumber(Number.NaN), "m")).toBe("n/a");
  expect(formatPercent(Number.NaN)).toBe("n/a");
});

test("durations take the unit that suits them", () => {
  const texts = [0.0042, 8, 600, 9000].map((seconds) => formatDuration(seconds).replace("\u00a0", " "));
  expect(texts).toEqual(["4.2 ms", "8 s", "10 min", "2.5 h"]);
});
