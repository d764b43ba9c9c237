import { type IndexLists, listAt, listCount } from "../../../numerics/index-lists.js";
import type { Slice } from "./slice.js";

/** Where a part of a mesh meets a slice, in the slice's vertices. */
export interface Trace {
  /** Two vertices each. */
  edges: number[];
  /** Three vertices each. */
  triangles: number[];
}

/** A face that crosses the slice leaves an edge. A face that lies in it, and any cell, leaves an area. */
export function traceOn(slice: Slice, faces: IndexLists, cells: Int32Array): Trace {
  const trace: Trace = { edges: [], triangles: [] };
  for (let face = 0; face < listCount(faces); face++) {
    const nodes = [...listAt(faces, face)];
    const met = nodes.flatMap((node, i) => [slice.vertexOn(node, node), slice.vertexOn(node, nodes.at(i - 1) ?? node)]);
    const vertices = [...new Set(met)].filter((vertex) => vertex !== undefined);
    if (vertices.length === 2) trace.edges.push(...vertices);
    if (nodes.some((node) => slice.vertexOn(node, node) === undefined)) continue;
    for (let i = 2; i < vertices.length; i++) trace.triangles.push(vertices[0], vertices[i - 1], vertices[i]);
  }
  const chosen = new Set(cells);
  for (const [triangle, cell] of slice.cells.entries()) {
    if (chosen.has(cell)) trace.triangles.push(...slice.triangles.subarray(3 * triangle, 3 * triangle + 3));
  }
  return trace;
}
