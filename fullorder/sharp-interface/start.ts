import type { Layout } from "../water-balance.js";
import type { Layers } from "./layers.js";

/** Head and interface at a site at time 0, in the present scenario. */
export type Start = (site: number) => readonly [head: number, elevation: number];

/** The level of the first sea at time 0, if the model has one. */
function seaLevelOf({ aquifer, unknowns }: Layout): number | undefined {
  const sea = aquifer.boundaries.find(({ isSea, sites }) => isSea && sites.length > 0);
  const level = sea?.head ?? (sea?.leak?.kind === "generalHead" ? sea.leak.head : undefined);
  return sea && level && unknowns.valueAt(level, sea.sites[0], 0);
}

/**
 * A run through time starts from the given levels, brought within the aquifer. Newton moves the edge of a layer by one
 * cell at a time, so the guess for a steady state has both layers everywhere.
 */
export function startOf(layout: Layout, layers: Layers, firstHeads: Float64Array): Start {
  const { initialAt, duration } = layout.aquifer;
  const { initialInterface } = layers.seawater;
  return (site) => {
    const base = layers.base[site];
    const level = initialInterface ? undefined : seaLevelOf(layout);
    if (duration === 0 && !initialInterface) {
      const middle = (base + Math.max(base, Math.min(layers.top[site], level ?? layers.top[site]))) / 2;
      const head = level === undefined ? firstHeads[site] : layers.balancedHead(middle, level);
      const wet = layers.isUnconfined[site] ? Math.max(head, base + layers.thickness[site] / 10) : head;
      return [wet, layers.within(site, wet, middle)];
    }
    const given = initialAt?.head?.(site) ?? firstHeads[site];
    const head = layers.isUnconfined[site] ? Math.max(given, base) : given;
    const elevation = initialAt?.interface?.(site) ?? initialInterface?.[site];
    if (elevation !== undefined) return [head, layers.within(site, head, elevation)];
    return [head, level === undefined ? base : layers.balancedInterface(site, head, level)];
  };
}
