import type { ReportData } from "../data.js";
import { embedJson, html, type Markup } from "../html.js";
import { packIndices, quantise } from "../packing.js";
import type { MeshPayload } from "../payload.js";

const COORDINATE_BITS = 22;

/** The mesh is stored once for all the maps in a report. */
export function meshData({ mesh, lengthUnit, observations }: ReportData): Markup {
  const along = (axis: number): Float64Array => mesh.coordinates.filter((_, i) => i % 2 === axis);
  const payload: MeshPayload = {
    axes: mesh.axes,
    lengthUnit,
    x: quantise(along(0), COORDINATE_BITS),
    y: quantise(along(1), COORDINATE_BITS),
    triangles: packIndices(mesh.triangles),
    boundaries: mesh.boundaries.map(({ name, edges, nodes }) => ({ name, edges: [...edges], nodes: [...nodes] })),
    points: observations.flatMap(({ name, at }) => (at ? { name, at } : [])),
  };
  return html`<div id="mesh-data" hidden>${embedJson(payload)}</div>`;
}
