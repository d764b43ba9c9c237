import { indexLists } from "../../numerics/index-lists.js";
import type { FixedValues } from "../../numerics/problem.js";
import type { Aquifer, Boundary } from "../aquifer.js";
import { constant, type Forcing } from "../forcing.js";
import type { FieldName, Unknowns } from "../unknowns.js";

/** For each site at which a field is fixed, the boundary that fixes it. */
export type Owners = Record<FieldName, Map<number, Boundary>>;

export function findOwners(boundaries: readonly Boundary[]): Owners {
  const owners: Owners = { head: new Map(), concentration: new Map(), interface: new Map() };
  for (const boundary of boundaries) {
    for (const site of boundary.sites) {
      if (boundary.head) owners.head.set(site, boundary);
      if (boundary.fixesConcentration) owners.concentration.set(site, boundary);
    }
  }
  return owners;
}

export function ownedSites(owners: Owners, field: FieldName, boundary: Boundary): Int32Array {
  return boundary.sites.filter((site) => owners[field].get(site) === boundary);
}

/** Fixed heads and concentrations. A head that nothing else holds is `pinned` to its initial value. */
export function fixedValues(
  aquifer: Aquifer,
  unknowns: Unknowns,
  owners: Owners,
  pinned: readonly number[],
): FixedValues {
  const groups: { field: FieldName; sites: Int32Array; value: Forcing }[] = [];
  for (const boundary of aquifer.boundaries) {
    const { head, concentration, fixesConcentration } = boundary;
    if (head) groups.push({ field: "head", sites: ownedSites(owners, "head", boundary), value: head });
    if (fixesConcentration)
      groups.push({
        field: "concentration",
        sites: ownedSites(owners, "concentration", boundary),
        value: concentration,
      });
  }
  for (const site of pinned)
    groups.push({ field: "head", sites: Int32Array.of(site), value: constant(aquifer.initialHead[site]) });
  const sites = indexLists(groups.map((group) => group.sites)).indices;
  const forcings = groups.flatMap((group) => Array.from(group.sites, () => group.value));
  return {
    unknowns: indexLists(groups.map(({ field, sites }) => unknowns.at(field, sites))).indices,
    dependsOnTime: groups.some(({ value }) => value.dependsOnTime),
    value: (index, time) => unknowns.valueAt(forcings[index], sites[index], time),
  };
}
