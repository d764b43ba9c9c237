import type { Term } from "../../numerics/problem.js";
import type { Supply } from "../aquifer.js";
import type { Mesh } from "../mesh/mesh.js";
import { type FieldName, perNode } from "../unknowns.js";

export function suppliedAt({ x, z }: Mesh, { nodes, shares, rate }: Supply, index: number, time: number): number {
  return shares[index] * rate.at(x[nodes[index]], z[nodes[index]], time);
}

/** Water or solute added at known rates. */
export function sourceTerm(name: string, mesh: Mesh, field: FieldName, supply: Supply): Term {
  return {
    name,
    role: "flux",
    degree: supply.rate.dependsOnTime ? "general" : 0,
    equations: perNode(mesh, supply.nodes, field),
    unknowns: perNode(mesh, supply.nodes),
    residual(cell: number, _values: Float64Array, time: number, out: Float64Array): void {
      out[0] = -suppliedAt(mesh, supply, cell, time);
    },
    jacobian(): void {},
  };
}
