import { expect, test } from "vitest";
import { NpyFile } from "../../src/formats/npy-file.js";
import { npy, scratch } from "./support.js";

const file = scratch();
const counting = (run, time, node) => 20 * run + 5 * time + node;

test.each(["<f4", ">f4", "<f8", ">f8"])("%s is read in either order, whole or in pieces", (type) => {
  const expected = Array.from({ length: 12 }, (_, row) => [0, 1, 2, 3, 4].map((node) => 5 * row + node));
  for (const fortran of [false, true]) {
    for (const version of [1, 2, 3]) {
      const options = { type, fortran, version };
      for (const bytes of [npy([3, 4, 5], counting, options), npy([12, 5], (row, node) => 5 * row + node, options)]) {
        for (const pieceBytes of [1, 200, undefined]) {
          const found = [];
          for (const [row, values] of new NpyFile(file("a.npy", bytes)).rows(pieceBytes)) found[row] = [...values];
          expect(found).toEqual(expected);
        }
      }
    }
  }
});

test.each([
  [npy([3, 4, 5], counting).subarray(0, -8), /its shape, \(3, 4, 5\), needs/],
  [npy([3, 4, 5], counting, { type: "<i4" }), /values of type '<i4'/],
  [npy([3, 4, 5], counting, { version: 4 }), /its format, 4/],
  [npy([3, 4, 5], counting).subarray(0, 20), /header is damaged/],
  ["PK\x03\x04", /numpy\.savez/],
  ["", /not a \.npy file/],
])("a faulty file is refused with its cause: %#", (bytes, cause) => {
  expect(() => new NpyFile(file("bad.npy", bytes))).toThrow(cause);
});
