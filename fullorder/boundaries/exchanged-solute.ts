import { indexLists, listAt, positionsOf, transposeLists } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer, Boundary, Supply } from "../aquifer.js";
import { suppliedAt } from "../physics/source.js";
import { perNode, unknownOf } from "../unknowns.js";

/**
 * The solute in the water that crosses a fixed head. That inflow is whatever balances the node's flow equation,
 * which is linear in the surrounding unknowns; its sign picks the boundary's concentration or the node's.
 */
export function exchangedSoluteTerm(
  aquifer: Aquifer,
  flow: Term,
  { name, concentration }: Boundary,
  nodes: Int32Array,
): Term {
  const { mesh } = aquifer.elements;
  const trianglesAt = transposeLists(flow.equations, mesh.x.length);
  const local = new Float64Array(18);
  // Each row begins with the node's own head and concentration.
  const rows = Array.from(nodes, (node) => {
    const row = new Map([node, unknownOf(mesh, "concentration", node)].map((unknown) => [unknown, 0]));
    for (const triangle of listAt(trianglesAt, node)) {
      flow.jacobian(triangle, new Float64Array(6), 0, local);
      const first = 6 * listAt(flow.equations, triangle).indexOf(node);
      for (const [j, unknown] of listAt(flow.unknowns, triangle).entries())
        row.set(unknown, (row.get(unknown) ?? 0) + local[first + j]);
    }
    return row;
  });
  const unknowns = indexLists(rows.map((row) => [...row.keys()]));
  const { starts, indices } = unknowns;
  const derivatives = Float64Array.from(rows.flatMap((row) => [...row.values()]));
  const cells = positionsOf(nodes, mesh.x.length);
  const supplies = Array.from(nodes, (): { supply: Supply; index: number }[] => []);
  for (const supply of aquifer.boundaries.flatMap((boundary) => boundary.supply ?? [])) {
    for (const [index, node] of supply.nodes.entries())
      if (cells[node] >= 0) supplies[cells[node]].push({ supply, index });
  }
  const nodeCount = mesh.x.length;

  function inflowAt(cell: number, values: Float64Array, time: number): number {
    let inflow = 0;
    for (let entry = starts[cell], k = 0; entry < starts[cell + 1]; entry++, k++) {
      inflow += derivatives[entry] * (indices[entry] < nodeCount ? values[k] - values[0] : values[k]);
    }
    for (const { supply, index } of supplies[cell]) inflow -= suppliedAt(mesh, supply, index, time);
    return inflow;
  }

  function carried(cell: number, inflow: number, values: Float64Array, time: number): number {
    return inflow > 0 ? concentration.at(mesh.x[nodes[cell]], mesh.z[nodes[cell]], time) : values[1];
  }

  return {
    name: `solute exchanged at ${name}`,
    role: "flux",
    degree: "general",
    equations: perNode(mesh, nodes, "concentration"),
    unknowns,
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const inflow = inflowAt(cell, values, time);
      out[0] = -inflow * carried(cell, inflow, values, time);
    },
    jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const inflow = inflowAt(cell, values, time);
      const factor = -carried(cell, inflow, values, time);
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++)
        out[entry - starts[cell]] = factor * derivatives[entry];
      out[1] -= Math.min(0, inflow);
    },
  };
}
