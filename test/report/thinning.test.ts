import { expect, test } from "vitest";
import { thinnedIndices } from "../../src/report/thinning.js";

const count = 100_000;
const x = new Float64Array(count).map((_, i) => i);

test("a short series is kept whole", () => {
  expect(thinnedIndices([0, 1, 2, 3], [5, 5, 5, 5], 2)).toEqual([0, 1, 2, 3]);
});

test("the ends, one-step spikes and gaps survive, in order", () => {
  const y = x.map((value) => Math.sin(value / 50));
  y[12_345] = 9;
  y[12_346] = -9;
  y[70_001] = Number.NaN;
  const kept = thinnedIndices(x, y, 100);
  expect(kept).toEqual(expect.arrayContaining([0, 12_345, 12_346, 70_001, count - 1]));
  expect(kept).toEqual(kept.toSorted((a, b) => a - b));
  expect(kept.length).toBeLessThanOrEqual(203);
});

test("long steps after many short ones are all kept", () => {
  const times = x.map((i) => (i < count - 20 ? i * 1e-9 : i - (count - 21)));
  expect(thinnedIndices(times, x, 100).slice(-20)).toEqual([...x.slice(-20)]);
});
