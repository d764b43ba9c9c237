import { indexLists } from "../../numerics/index-lists.js";
import type { FixedValues } from "../../numerics/problem.js";
import { type Aquifer, type Boundary, constant, type Forcing } from "../aquifer.js";
import { type FieldName, unknownsOf } from "../unknowns.js";

/** For each node at which a field is fixed, the boundary that fixes it. */
export type Owners = Record<FieldName, Map<number, Boundary>>;

export function findOwners(boundaries: readonly Boundary[]): Owners {
  const owners: Owners = { head: new Map(), concentration: new Map() };
  for (const boundary of boundaries) {
    for (const node of boundary.nodes) {
      if (boundary.head) owners.head.set(node, boundary);
      if (boundary.fixesConcentration) owners.concentration.set(node, boundary);
    }
  }
  return owners;
}

export function ownedNodes(owners: Owners, field: FieldName, boundary: Boundary): Int32Array {
  return boundary.nodes.filter((node) => owners[field].get(node) === boundary);
}

/** With no fixed head, and no storage or a steady state, only differences of head are determined. */
export function isHeadFloating({ boundaries, materials, duration }: Aquifer): boolean {
  const stores = duration > 0 && materials.specificStorage.some((storage) => storage > 0);
  return !stores && boundaries.every(({ head }) => !head);
}

/** Fixed heads and concentrations. A floating head is pinned to its initial value at the first node. */
export function fixedValues(aquifer: Aquifer, owners: Owners): FixedValues {
  const { mesh } = aquifer.elements;
  const groups: { field: FieldName; nodes: Int32Array; value: Forcing }[] = [];
  for (const boundary of aquifer.boundaries) {
    const { head, concentration, fixesConcentration } = boundary;
    if (head) groups.push({ field: "head", nodes: ownedNodes(owners, "head", boundary), value: head });
    if (fixesConcentration)
      groups.push({
        field: "concentration",
        nodes: ownedNodes(owners, "concentration", boundary),
        value: concentration,
      });
  }
  if (isHeadFloating(aquifer))
    groups.push({ field: "head", nodes: Int32Array.of(0), value: constant(aquifer.initialHead[0]) });
  return {
    unknowns: indexLists(groups.map(({ field, nodes }) => unknownsOf(mesh, field, nodes))).indices,
    dependsOnTime: groups.some(({ value }) => value.dependsOnTime),
    values(time: number, out: Float64Array): void {
      let next = 0;
      for (const { nodes, value } of groups) {
        for (let i = 0; i < nodes.length; i++) out[next++] = value.at(mesh.x[nodes[i]], mesh.z[nodes[i]], time);
      }
    },
  };
}
