import type { Aquifer, Leak } from "../aquifer.js";
import { constant, type Forcing } from "../forcing.js";
import { scaled } from "../grid/grid.js";

// A seeping site's pressure head is then about a thousandth of the drop of head across the cell behind it.
const STIFFNESS = 1000;

/**
 * A face that lets water out at atmospheric pressure, and none in. It is a drain at each site's own height, far more
 * conductive than the links that meet there, so Newton finds the wet part of the face together with the heads.
 */
export function seepageFace(
  { grid, materials }: Pick<Aquifer, "grid" | "materials">,
  sites: Int32Array,
  water?: { level: Forcing; head: Forcing },
): Leak {
  const { values } = grid.conductances(scaled(materials.conductivity, materials.thickness));
  const totals = new Float64Array(grid.positions.x.length);
  for (const ends of [grid.pairs.from, grid.pairs.to])
    for (const [pair, site] of ends.entries()) totals[site] += Math.abs(values[pair]);
  const weights = Float64Array.from(sites, (site) => totals[site]);
  const elevation: Forcing = { dependsOnTime: false, at: (_x, _y, z) => z };
  const drain = { sites, weights, conductance: constant(STIFFNESS) };
  return water ? { ...drain, kind: "shore", ...water } : { ...drain, kind: "drain", elevation };
}
