import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";

/**
 * Groups the sites that water can pass between. Islands, and the two sides of a sealed wall, each need something
 * of their own to hold the head. Each site gets the lowest site of its group.
 */
export function compartments(siteCount: number, transfers: readonly Term[]): Int32Array {
  const parents = range(0, siteCount);
  const rootOf = (start: number): number => {
    let site = start;
    while (parents[site] !== site) {
      parents[site] = parents[parents[site]];
      site = parents[site];
    }
    return site;
  };
  for (const {
    equations: { starts, indices },
  } of transfers) {
    for (let cell = 0; cell + 1 < starts.length; cell++) {
      for (let entry = starts[cell] + 1; entry < starts[cell + 1]; entry++) {
        const a = rootOf(indices[entry - 1]);
        const b = rootOf(indices[entry]);
        parents[Math.max(a, b)] = Math.min(a, b);
      }
    }
  }
  return parents.map((_, site) => rootOf(site));
}
