import type { Term } from "../../numerics/problem.js";
import type { Boundary, Supply } from "../aquifer.js";
import type { Mesh } from "../mesh/mesh.js";
import { suppliedAt } from "../physics/source.js";
import { perNode } from "../unknowns.js";

/** The solute in water supplied at a known rate: the boundary's concentration going in, the node's going out. */
export function suppliedSoluteTerm(mesh: Mesh, { name, concentration }: Boundary, supply: Supply): Term {
  const unknowns = perNode(mesh, supply.nodes, "concentration");
  return {
    name: `solute supplied at ${name}`,
    role: "flux",
    degree: supply.rate.dependsOnTime || concentration.dependsOnTime ? "general" : 1,
    equations: unknowns,
    unknowns,
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const inflow = suppliedAt(mesh, supply, cell, time);
      const node = supply.nodes[cell];
      out[0] = -inflow * (inflow > 0 ? concentration.at(mesh.x[node], mesh.z[node], time) : values[0]);
    },
    jacobian(cell: number, _values: Float64Array, time: number, out: Float64Array): void {
      out[0] = -Math.min(0, suppliedAt(mesh, supply, cell, time));
    },
  };
}
