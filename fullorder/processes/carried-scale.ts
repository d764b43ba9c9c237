import type { Layout } from "../water-balance.js";
import { SOLID_MASS, valueIn } from "./coefficient.js";

// Below this share of its level, a variation of temperature is taken to be that large.
const RESOLVED = 1e-3;

/**
 * A typical variation of the carried field, from the lowest and highest of its given values and from what is `produced`
 * in the water. A concentration counts from 0. A load counts as if the whole aquifer held it, which is the least it does.
 */
export function carriedScale(
  { aquifer, unknowns, boundaries }: Layout,
  times: readonly number[],
  [low, high]: readonly number[],
  produced: number,
): number {
  const { grid, materials, heat, duration } = aquifer;
  const { x, y, z, cells } = grid.mesh;
  const capacity = heat?.waterCapacity ?? 1;
  let [volume, supplied] = [0, 0];
  for (const [cell, measure] of grid.measures.entries()) {
    volume += measure * materials.thickness[cell];
    const node = cells.indices[cells.starts[cell]];
    const rate = materials.media?.solidProduction[cell]?.at(x[node], y[node], z[node], 0);
    if (rate)
      supplied +=
        (Math.abs(rate) * valueIn(materials, SOLID_MASS, cell) * measure * materials.thickness[cell]) / capacity;
  }
  for (const { load } of boundaries)
    for (const [i, site] of load?.sites.entries() ?? [])
      if (load)
        supplied +=
          load.weights[i] * Math.max(...times.map((time) => Math.abs(unknowns.valueAt(load.rate, site, time))));
  const level = Math.max(Math.abs(low), Math.abs(high));
  const given = heat ? Math.max(high - low, RESOLVED * level) : level;
  return Math.max(given, produced / capacity, (supplied * duration) / volume) || 1;
}
