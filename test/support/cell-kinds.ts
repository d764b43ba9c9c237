import { boxMesh, gradedTicks } from "../../fullorder/mesh/box.js";
import { cellCount, type Geometry, type Mesh } from "../../fullorder/mesh/mesh.js";
import { type ShapeName, shapeOf } from "../../fullorder/mesh/shapes.js";
import { indexLists, listAt } from "../../numerics/index-lists.js";
import { randomNumbers } from "./random.js";

/** With `halves`, every other column of cells is cut in two, by corner numbers. */
const KINDS = {
  triangles: ["section", "triangle"],
  quadrilaterals: ["section", "quadrilateral"],
  "triangles and quadrilaterals": ["section", "quadrilateral", ["012", "023"]],
  "axisymmetric triangles": ["axisymmetric", "triangle"],
  "axisymmetric quadrilaterals": ["axisymmetric", "quadrilateral"],
  tetrahedra: ["volume", "tetrahedron"],
  prisms: ["volume", "prism"],
  hexahedra: ["volume", "hexahedron"],
  "prisms and hexahedra": ["volume", "hexahedron", ["012456", "023467"]],
} satisfies Record<string, [Geometry, ShapeName, halves?: string[]]>;

export type CellKind = keyof typeof KINDS;
export const CELL_KINDS = Object.keys(KINDS) as CellKind[];
export const isSolid = (kind: CellKind) => KINDS[kind][0] === "volume";

type Triple = readonly [x: number, y: number, z: number];

/** A box from the origin. Each node is moved at random by up to a share of a cell, but stays on the side it lies on. */
export function shakenBox(kind: CellKind, size: Triple, counts: Triple, shares: Triple): Mesh {
  const [geometry, shape, halves] = KINDS[kind] as [Geometry, ShapeName, string[]?];
  const used = isSolid(kind) ? [0, 1, 2] : [0, 2];
  const mesh = boxMesh(
    geometry,
    used.map((axis) => gradedTicks([0, size[axis]], counts[axis])),
    shape,
  );
  const { next } = randomNumbers(counts[0]);
  for (const axis of used) {
    const values = [mesh.x, mesh.y, mesh.z][axis];
    const reach = (shares[axis] * size[axis]) / counts[axis];
    values.set(values.map((value) => (value === 0 || value === size[axis] ? value : value + reach * next())));
  }
  if (!halves) return mesh;
  const cells = Array.from({ length: cellCount(mesh) }, (_, cell) => [...listAt(mesh.cells, cell)]).flatMap(
    (nodes, cell) =>
      (cell % counts[0]) % 2 ? [nodes] : halves.map((half) => [...half].map((corner) => nodes[Number(corner)])),
  );
  return { ...mesh, cells: indexLists(cells) };
}

const GMSH_TYPES = { triangle: 2, quadrilateral: 3, tetrahedron: 4, hexahedron: 5, prism: 6 };

/** The `mesh` section of a model file, and the Gmsh file that it names. */
export function asMeshFile(mesh: Mesh) {
  const nodes = Array.from(mesh.x, (x, node) => `${node + 1} ${x} ${mesh.y[node]} ${mesh.z[node]}`);
  const cells = Array.from({ length: cellCount(mesh) }, (_, cell) =>
    [cell + 1, GMSH_TYPES[shapeOf(mesh, cell).name], 0, ...listAt(mesh.cells, cell).map((node) => node + 1)].join(" "),
  );
  const block = (name: string, lines: string[]) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  return {
    section: { file: "mesh.msh", axisymmetric: mesh.geometry === "axisymmetric" },
    files: { "mesh.msh": `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${block("Nodes", nodes)}${block("Elements", cells)}` },
  };
}
