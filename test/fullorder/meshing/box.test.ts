import { expect, it } from "vitest";
import { boxMesh, gradedTicks } from "../../../fullorder/mesh/box.js";
import { cellCount } from "../../../fullorder/mesh/mesh.js";
import { outlineFaces } from "../../../fullorder/mesh/outline.js";
import { listCount } from "../../../numerics/index-lists.js";
import { expectPatchTest, measureOf, unpacked } from "./checks.js";

const TICKS = [
  [0, 1, 3, 4],
  [0, 2, 3],
  [-1, 0, 1],
];

it.each([
  ["triangle", 2, 12, 10],
  ["quadrilateral", 2, 6, 10],
  ["tetrahedron", 3, 72, 64],
  ["prism", 3, 24, 44],
  ["hexahedron", 3, 12, 32],
] as const)("fills a box with conforming cells: %s", (shape, dimension, cells, outerFaces) => {
  const mesh = boxMesh(dimension === 2 ? "section" : "volume", TICKS.slice(0, dimension), shape);
  expect(cellCount(mesh)).toBe(cells);
  expect(listCount(outlineFaces(mesh))).toBe(outerFaces);
  expect(measureOf(mesh)).toBeCloseTo(dimension === 2 ? 12 : 24, 12);
  expectPatchTest(mesh);
});

it("numbers along x first, and cuts from south-west to north-east", () => {
  const mesh = boxMesh("plan", TICKS.slice(0, 2), "triangle");
  expect([...mesh.x.slice(0, 5), mesh.y[4]]).toEqual([0, 1, 3, 4, 0, 2]);
  expect(unpacked(mesh.cells).slice(0, 2).join(" ")).toBe("0,1,5 0,5,4");
});

it("joins periodic sides", () => {
  const { twins = [] } = boxMesh("plan", TICKS.slice(0, 2), "triangle", ["x", "y"]);
  expect([...twins]).toEqual([0, 1, 2, 0, 4, 5, 6, 4, 0, 1, 2, 0]);
});

it("grades cells geometrically", () => {
  for (const [index, tick] of gradedTicks([1, 16], 4, 2).entries()) expect(tick).toBeCloseTo(2 ** index, 12);
});
