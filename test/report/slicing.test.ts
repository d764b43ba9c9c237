import { describe, expect, test } from "vitest";
import { indexLists, listAt } from "../../numerics/index-lists.js";
import { joinEdges, outlineEdges } from "../../src/report/edges.js";
import { outerSurfaces } from "../../src/report/slicing/outer-surfaces.js";
import { chooseCuts } from "../../src/report/slicing/placement.js";
import { planeCut } from "../../src/report/slicing/plane-cut.js";
import { sampleSlice, wholeSlice } from "../../src/report/slicing/slice.js";
import { traceOn } from "../../src/report/slicing/trace.js";
import { grid, nodal, side } from "./meshes.js";

const linear = (x, y, z) => 7 + 2 * x - 3 * y + 5 * z;
const sizes = { x: 4, y: 3, z: 2 };
const box = (u, v, w) => [4 * u, 3 * v, 2 * w];
/** The same box, with its inner nodes moved so that faces are warped. */
function warped(u, v, w) {
  const shift = 8 * u * (1 - u) * v * (1 - v) * w * (1 - w);
  return box(u + shift * Math.sin(9 * v), v + shift * Math.cos(7 * w), w + shift * Math.sin(11 * u));
}

/** The area of some triangles and the length of some edges, as drawn. */
function measure(mesh, slice, triangles = slice.triangles, edges = outlineEdges(triangles, slice.from.length)) {
  const [x, y] = slice.axes.map((axis) => sampleSlice(slice, mesh[axis]));
  let [area, length] = [0, 0];
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = triangles.slice(i, i + 3);
    area += ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 2;
  }
  for (let i = 0; i < edges.length; i += 2) {
    length += Math.hypot(x[edges[i]] - x[edges[i + 1]], y[edges[i]] - y[edges[i + 1]]);
  }
  return { area: Math.abs(area), length };
}

/** The slice fills its rectangle without a seam, and holds the linear field of the plane that it should lie in. */
function expectExact(mesh, slice, fixed) {
  const [across, up] = slice.axes;
  const { area, length } = measure(mesh, slice);
  expect(area).toBeCloseTo(sizes[across] * sizes[up], 10);
  expect(length).toBeCloseTo(2 * (sizes[across] + sizes[up]), 10);
  const [a, b] = slice.axes.map((axis) => sampleSlice(slice, mesh[axis]));
  const errors = sampleSlice(slice, nodal(mesh, linear)).map((value, i) => {
    const { x, y, z } = { ...fixed, [across]: a[i], [up]: b[i] };
    return Math.abs(value - linear(x, y, z));
  });
  expect(Math.max(...errors)).toBeLessThan(1e-12);
}

describe.each(["tetrahedron", "prism", "hexahedron", "prism hexahedron"])("a volume of %s cells", (names) => {
  const [regular, distorted] = [box, warped].map((place) => grid("volume", names.split(" "), [4, 4, 4], place));

  test.each(["x", "y", "z"])("is cut exactly across %s: through cells, along faces and at its ends", (normal) => {
    for (const mesh of [regular, distorted]) {
      for (const at of [0, 0.37, 0.5, 1].map((share) => share * sizes[normal])) {
        expectExact(mesh, planeCut(mesh, { normal, at }), { [normal]: at });
      }
    }
  });

  test("has a top and a bottom", () => {
    const { top, bottom } = outerSurfaces(distorted);
    expectExact(distorted, top, { z: 2 });
    expectExact(distorted, bottom, { z: 0 });
  });

  test("shows a patch of its top as an area there, and as a line on a section", () => {
    const { faces, cells } = side("patch", regular, (x, _y, z) => z === 2 && x >= 1);
    const traced = (slice) => {
      const { triangles, edges } = traceOn(slice, faces, cells);
      return measure(regular, slice, triangles, edges);
    };
    const { top, bottom } = outerSurfaces(regular);
    expect(traced(top)).toEqual({ area: 9, length: 0 });
    expect(traced(bottom)).toEqual({ area: 0, length: 0 });
    expect(traced(planeCut(regular, { normal: "y", at: 1.1 }))).toEqual({ area: 0, length: expect.closeTo(3, 10) });
  });
});

test.each([
  ["plan", { z: 0 }, (u, v) => [4 * u, 3 * v]],
  ["section", { y: 0 }, (u, v) => [4 * u, 2 * v]],
])("a %s of triangles and quadrilaterals is its own slice", (geometry, fixed, place) => {
  const mesh = grid(geometry, ["triangle", "quadrilateral"], [4, 3], place);
  expectExact(mesh, wholeSlice(mesh), fixed);
});

test("a plane that cuts off two opposite corners of a warped cell leaves two pieces", () => {
  const mesh = grid("volume", ["hexahedron"], [1, 1, 1], (u, v, w) => [u, v, w + (w === 1 && u === v ? 1 : 0)]);
  const { triangles, from } = planeCut(mesh, { normal: "z", at: 1.75 });
  expect(joinEdges(outlineEdges(triangles, from.length)).map((loop) => loop.length)).toEqual([4, 4]);
});

describe("the cuts", () => {
  const mesh = grid("volume", ["hexahedron"], [5, 2, 2], box);
  const places = (cuts) => Object.values(cuts).map(({ plane }) => plane.at);

  test("pass through the middle when there are no wells", () => {
    expect(places(chooseCuts(mesh, []))).toEqual([2, 1.5, 1]);
  });

  test("follow a row of wells, or else the most central one, and do not repeat the top", () => {
    const wells = [
      [0.5, 0.4, 2],
      [3.5, 0.4, 2],
      [2.2, 1.7, 2],
    ];
    expect(places(chooseCuts(mesh, wells))).toEqual([2.2, 0.4, 1]);
  });

  test("move out of a gap in the mesh", () => {
    const kept = Array.from({ length: 20 }, (_, cell) => cell).filter((cell) => cell % 5 !== 2);
    const islands = { ...mesh, cells: indexLists(kept.map((cell) => listAt(mesh.cells, cell))) };
    expect(Math.abs(chooseCuts(islands, []).x.plane.at - 2)).toBeCloseTo(0.8, 10);
  });
});
