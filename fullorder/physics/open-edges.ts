import { indexLists, listAt } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { FiniteElements } from "../grid/finite-elements.js";
import { axesOf } from "../mesh/mesh.js";
import { outlineFaces } from "../mesh/outline.js";
import { varies } from "../varying.js";
import type { Layout } from "../water-balance.js";
import type { CellFlux } from "./cell-flux.js";

/**
 * Galerkin advection on triangles needs ∫φ·c·q·n along an edge that water crosses, whereas a boundary carries each
 * node's own c. This adds the difference, Q·(cⱼ − cᵢ)/6 for an outflow Q, without which layers mix where they enter.
 */
export function openEdgeTerms(
  { aquifer, unknowns, owners }: Layout,
  { mesh, siteOf }: FiniteElements,
  flux: () => CellFlux,
): Term[] {
  const open = new Set(
    aquifer.boundaries.flatMap(({ head, supply, leak, sites }) => [
      ...((supply ?? leak)?.sites ?? (head ? sites : [])),
    ]),
  );
  const [across, along] = axesOf(mesh.geometry).map((axis) => mesh[axis]);
  const faces = outlineFaces(mesh);
  const edges = [...faces.cells].flatMap((cell, face) => {
    const ends = listAt(faces, face);
    const sites = ends.map((node) => siteOf[node]);
    if (!sites.every((site) => open.has(site)) || sites.every((site) => owners.concentration.has(site))) return [];
    const nodes = listAt(mesh.cells, cell);
    const share = aquifer.materials.thickness[cell] / 6;
    const normal = [share * (along[ends[1]] - along[ends[0]]), share * (across[ends[0]] - across[ends[1]])];
    const [from, to] = ends.map((node) => 3 + nodes.indexOf(node));
    return { cell, normal, from, to, sites, corners: nodes.map((node) => siteOf[node]) };
  });
  if (edges.length === 0) return [];
  const cellFlux = flux();
  const [q, gradient] = [new Float64Array(3), new Float64Array(6)];

  /** Q/6. It fills `q`. */
  function sixth(edge: number, values: Float64Array, time: number): number {
    const { cell, normal } = edges[edge];
    cellFlux.value(cell, values, time, q);
    return q[0] * normal[0] + q[1] * normal[1];
  }

  return [
    {
      name: "advection along open edges",
      role: "flux",
      degree: aquifer.thickening === 0 && !varies(aquifer, "conductivity") ? 2 : "general",
      equations: unknowns.of(indexLists(edges.map(({ sites }) => sites)), ["concentration"]),
      unknowns: unknowns.of(indexLists(edges.map(({ corners }) => corners))),
      residual(edge: number, values: Float64Array, time: number, out: Float64Array): void {
        out[0] = sixth(edge, values, time) * (values[edges[edge].to] - values[edges[edge].from]);
        out[1] = -out[0];
      },
      jacobian(edge: number, values: Float64Array, time: number, out: Float64Array): void {
        const { cell, normal, from, to } = edges[edge];
        const flow = sixth(edge, values, time);
        out.fill(0, 0, 6);
        [out[from], out[to]] = [-flow, flow];
        for (let axis = 0; axis < 2; axis++) {
          cellFlux.gradient(cell, values, axis, q, gradient);
          for (let k = 0; k < 6; k++) out[k] += normal[axis] * gradient[k] * (values[to] - values[from]);
        }
        for (let k = 0; k < 6; k++) out[6 + k] = -out[k];
      },
    },
  ];
}
