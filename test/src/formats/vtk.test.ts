import { expect, test } from "vitest";
import { cellCount } from "../../../fullorder/mesh/mesh.js";
import { vtuWriter } from "../../../src/formats/vtk.js";
import { grid, nodal } from "../../report/meshes.js";

const ARRAYS = { Float64: Float64Array, Float32: Float32Array, Int32: Int32Array, UInt8: Uint8Array };

/** The file's arrays by name. */
function written(mesh, fields = { head: mesh.x }, flux = new Float64Array(3 * cellCount(mesh))) {
  const text = vtuWriter(mesh)(fields, flux).join("");
  const arrays = [...text.matchAll(/<DataArray type="(\w+)" Name="(\w+)"[^>]*>([^<]*)</g)].map(
    ([, type, name, code]) => {
      const { buffer } = Uint8Array.from(Buffer.from(code, "base64"));
      expect(Number(new BigUint64Array(buffer, 0, 1)[0])).toBe(buffer.byteLength - 8);
      return [name, [...new ARRAYS[type](buffer, 8)]];
    },
  );
  return Object.fromEntries(arrays);
}

test.each([
  ["section", [5, 0, 7]],
  ["axisymmetric", [5, 0, 7]],
  ["plan", [5, 7, 0]],
])("a %s of triangles and quadrilaterals lies in its own plane", (geometry, farCorner) => {
  const file = written(grid(geometry, ["triangle", "quadrilateral"], [2, 1], (u, v) => [5 * u, 7 * v]));
  expect(file.points.slice(-3)).toEqual(farCorner);
  expect(file).toMatchObject({ types: [5, 5, 9], offsets: [3, 6, 10], connectivity: [0, 1, 4, 0, 4, 3, 1, 2, 5, 4] });
});

// VTK's documentation: by the right-hand rule, the base's normal points at the other nodes, except in a wedge.
test.each([
  ["tetrahedron", 10, 3, 1],
  ["prism", 13, 3, -1],
  ["hexahedron", 12, 4, 1],
])("a %s has VTK's type and orientation", (shape, type, firstAbove, sign) => {
  const { points, connectivity, offsets, types } = written(grid("volume", [shape], [1, 1, 1]));
  expect(new Set(types)).toEqual(new Set([type]));
  for (const start of [0, ...offsets.slice(0, -1)]) {
    const coordinate = (corner, axis) => points[3 * connectivity[start + corner] + axis];
    const [a, b, c] = [1, 2, firstAbove].map((n) => [0, 1, 2].map((i) => coordinate(n, i) - coordinate(0, i)));
    const turn = (i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
    expect(c.reduce((sum, part, i) => sum + part * turn(i), 0)).toBe(sign);
  }
});

test("a wedge's top nodes stay above its base nodes among other cells", () => {
  const { connectivity } = written(grid("volume", ["hexahedron", "prism"], [2, 1, 1]));
  expect(connectivity.slice(0, 14)).toEqual([0, 1, 4, 3, 6, 7, 10, 9, 1, 5, 2, 7, 11, 8]);
});

test("fields keep full precision, and the flux its three components", () => {
  const mesh = grid("volume", ["prism"], [1, 1, 1]);
  const head = nodal(mesh, (x, y, z) => 1e3 + x / 3 + y / 7 + z / 11);
  const file = written(mesh, { head }, Float64Array.of(1, 2, 3, 4, 5, 6));
  expect(file).toMatchObject({ head: [...head], darcyFlux: [1, 2, 3, 4, 5, 6] });
});
