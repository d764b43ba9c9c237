// Storage is lumped at the nodes, as in SUTRA.
import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { lumped } from "../mesh/elements.js";
import { perNode } from "../unknowns.js";

/** θ·c */
export function poreStorageTerm({ elements, materials }: Aquifer): Term {
  const poreVolumes = lumped(elements, materials.porosity);
  const unknowns = perNode(elements.mesh, range(0, poreVolumes.length), "concentration");
  return {
    name: "solute in pores",
    role: "storage",
    degree: 1,
    equations: unknowns,
    unknowns,
    residual(node: number, values: Float64Array, _time: number, out: Float64Array): void {
      out[0] = poreVolumes[node] * values[0];
    },
    jacobian(node: number, _values: Float64Array, _time: number, out: Float64Array): void {
      out[0] = poreVolumes[node];
    },
  };
}

/**
 * The water S·(h − h₀) taken into elastic storage, and the solute S·(h − h₀)·c in it. As in MODFLOW, a node of fixed
 * head stores none: the flow across such a boundary is then a function of the state alone.
 */
export function elasticStorageTerms(
  { elements, materials, initialHead }: Aquifer,
  isHeadFixed: (node: number) => boolean,
): Term[] {
  const { mesh } = elements;
  const capacities = lumped(elements, materials.specificStorage);
  const nodes = range(0, capacities.length).filter((node) => capacities[node] > 0 && !isHeadFixed(node));
  if (nodes.length === 0) return [];
  const water = (cell: number, head: number): number => capacities[nodes[cell]] * (head - initialHead[nodes[cell]]);
  return [
    {
      name: "water in elastic storage",
      role: "storage",
      degree: 1,
      equations: perNode(mesh, nodes, "head"),
      unknowns: perNode(mesh, nodes, "head"),
      residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = water(cell, values[0]);
      },
      jacobian(cell: number, _values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = capacities[nodes[cell]];
      },
    },
    {
      name: "solute in elastic storage",
      role: "storage",
      degree: 2,
      equations: perNode(mesh, nodes, "concentration"),
      unknowns: perNode(mesh, nodes, "head", "concentration"),
      residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = water(cell, values[0]) * values[1];
      },
      jacobian(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = capacities[nodes[cell]] * values[1];
        out[1] = water(cell, values[0]);
      },
    },
  ];
}
