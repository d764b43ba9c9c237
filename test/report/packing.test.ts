import fc from "fast-check";
import { expect, test } from "vitest";
import { packIndices, quantise, unpack } from "../../src/report/packing.js";

test("quantised values come back within half a level", () => {
  const arrays = fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }), { minLength: 1, maxLength: 50 });
  fc.assert(
    fc.property(arrays, fc.integer({ min: 4, max: 30 }), (values, bits) => {
      const halfLevel = (Math.max(...values) - Math.min(...values)) / (2 ** bits - 1) / 2;
      const roundOff = 1e-14 * Math.max(...values.map(Math.abs)) + 1e-300;
      const restored = unpack(quantise(values, bits));
      return values.every((value, i) => Math.abs(restored[i] - value) <= halfLevel + roundOff);
    }),
  );
});

test("precision follows the range, not the distance from zero", () => {
  expect(unpack(quantise([1e6, 1e6 + 0.123, 1e6 + 1], 16))[1]).toBeCloseTo(1e6 + 0.123, 4);
});

test("what is not finite comes back as NaN and leaves the rest alone", () => {
  expect([...unpack(quantise([0, Number.NaN, 15, -Infinity], 4))]).toEqual([0, Number.NaN, 15, Number.NaN]);
});

test.each([[[]], [[7.3, 7.3]], [[Number.NaN]]])("%j, which has no range, survives", (values) => {
  expect([...unpack(quantise(values, 16))]).toEqual(values);
});

test("indices are exact", () => {
  const indices = [0, 70_000, 3, 2 ** 29, 1];
  expect([...unpack(packIndices(indices))]).toEqual(indices);
});
