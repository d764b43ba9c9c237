// Grids of every shape. They are built here so that the report's tests do not rest on the mesh generators.
import type { Geometry, Mesh } from "../../fullorder/mesh/mesh.js";
import { outlineFaces } from "../../fullorder/mesh/outline.js";
import { indexLists, listAt } from "../../numerics/index-lists.js";

const corners = (lists) => lists.split(" ").map((list) => [...list].map(Number));

/** How a square or a cube, with its corners in Gmsh's order, splits into cells. */
const SPLITS = {
  triangle: corners("012 023"),
  quadrilateral: corners("0123"),
  tetrahedron: corners("0126 0236 0376 0746 0456 0516"),
  prism: corners("012456 023467"),
  hexahedron: corners("01234567"),
};

/** Columns take turns among `shapes`. `place` maps the unit square or cube to the mesh's own axes. */
export function grid(geometry: Geometry, shapes, [columns, rows, layers = 0], place = (...at) => at): Mesh {
  const node = (i, j, k) => (k * (rows + 1) + j) * (columns + 1) + i;
  const points = [];
  const cells = [];
  for (let k = 0; k <= layers; k++) {
    for (let j = 0; j <= rows; j++) {
      for (let i = 0; i <= columns; i++) {
        const [a, b, c] = place(i / columns, j / rows, layers && k / layers);
        points.push(geometry === "volume" ? [a, b, c] : geometry === "plan" ? [a, b, 0] : [a, 0, b]);
        if (i === columns || j === rows || (layers > 0 && k === layers)) continue;
        const box = [k, k + 1].flatMap((l) => [
          node(i, j, l),
          node(i + 1, j, l),
          node(i + 1, j + 1, l),
          node(i, j + 1, l),
        ]);
        for (const cell of SPLITS[shapes[i % shapes.length]]) cells.push(cell.map((corner) => box[corner]));
      }
    }
  }
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return { geometry, x, y, z, cells: indexLists(cells), groups: new Map() };
}

export const nodal = ({ x, y, z }, f) => x.map((_, node) => f(x[node], y[node], z[node]));

export function boundary(name, parts = {}) {
  return { name, faces: indexLists([]), cells: new Int32Array(), nodes: new Int32Array(), ...parts };
}

/** The outside faces whose nodes all pass the test. */
export function side(name, mesh, isOn) {
  const outline = outlineFaces(mesh);
  const faces = Array.from(outline.cells, (_, face) => listAt(outline, face)).filter((nodes) =>
    nodes.every((node) => isOn(mesh.x[node], mesh.y[node], mesh.z[node], node)),
  );
  return boundary(name, {
    faces: indexLists(faces),
    nodes: Int32Array.from(new Set(faces.flatMap((face) => [...face]))),
  });
}
