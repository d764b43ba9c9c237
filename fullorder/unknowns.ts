import { evenLists, type IndexLists } from "../numerics/index-lists.js";
import type { Mesh } from "./mesh/mesh.js";

/** The state holds every node's equivalent freshwater head, then every node's concentration. */
export const FIELD_NAMES = ["head", "concentration"] as const;
export type FieldName = (typeof FIELD_NAMES)[number];

export function unknownOf(mesh: Mesh, field: FieldName, node: number): number {
  return FIELD_NAMES.indexOf(field) * mesh.x.length + node;
}

export function unknownsOf(mesh: Mesh, field: FieldName, nodes: Int32Array): Int32Array {
  const first = unknownOf(mesh, field, 0);
  return nodes.map((node) => first + node);
}

/** For each cell of `width` nodes, the unknowns of the first field at those nodes, then those of the next. */
function cellUnknowns(mesh: Mesh, nodes: Int32Array, width: number, fields: readonly FieldName[]): IndexLists {
  const indices = new Int32Array(nodes.length * fields.length);
  const firsts = fields.map((field) => unknownOf(mesh, field, 0));
  let next = 0;
  for (let cell = 0; cell < nodes.length; cell += width) {
    for (const first of firsts) for (let i = 0; i < width; i++) indices[next++] = first + nodes[cell + i];
  }
  return fields.length === 0
    ? { starts: new Int32Array(nodes.length / width + 1), indices }
    : evenLists(indices, width * fields.length);
}

export function perTriangle(mesh: Mesh, ...fields: FieldName[]): IndexLists {
  return cellUnknowns(mesh, mesh.triangles, 3, fields);
}

export function perNode(mesh: Mesh, nodes: Int32Array, ...fields: FieldName[]): IndexLists {
  return cellUnknowns(mesh, nodes, 1, fields);
}
