// Boundaries exchange the water at the top of the aquifer. What enters is fresh unless it comes from the sea, and what
// leaves is fresh for as long as there is any.
import { indexLists, listAt } from "../../numerics/index-lists.js";
import type { FixedValues, Term } from "../../numerics/problem.js";
import type { Boundary, Leak } from "../aquifer.js";
import { SiteSums } from "../boundaries/site-sums.js";
import type { Layout } from "../water-balance.js";
import type { Layers } from "./layers.js";

// Outflow turns from fresh to salt as the fresh layer thins out from this share of the aquifer.
const LAST_FRESH = 1e-3;

/**
 * The salt water among what crosses a boundary at `sites`. With `sign` −1 the `water` terms are the boundary's own. With
 * +1 they are all the others, and the boundary gives what balances them, as a fixed head does.
 */
export function saltCrossingTerm(
  { unknowns }: Layout,
  layers: Layers,
  { name, isSea }: Boundary,
  sites: Int32Array,
  water: readonly Term[],
  sign: 1 | -1,
): Term {
  const sums = new SiteSums(water, sites, unknowns.at("interface", sites), unknowns.count);
  // The interface comes first, and the site's own head last.
  const lists = indexLists(Array.from(sites, (site, cell) => [...listAt(sums.unknowns, cell), site]));
  const lastOf = (cell: number): number => lists.starts[cell + 1] - lists.starts[cell] - 1;
  const slopes = new Float64Array(2);

  /** Past the end of the fresh water the share goes on rising for a while, which leads Newton back. */
  function leavingShare(cell: number, values: Float64Array): number {
    const site = sites[cell];
    const head = values[lastOf(cell)];
    const last = LAST_FRESH * layers.thickness[site];
    const lack = 1 - (layers.surface(site, head) - values[0]) / last;
    const salt = (values[0] - layers.base[site]) / last;
    const share = Math.max(0, Math.min(2, lack));
    const present = Math.max(0, Math.min(1, salt));
    const byLack = share === lack ? present / last : 0;
    slopes[0] = byLack + (present === salt ? share / last : 0);
    slopes[1] = -byLack * layers.surfaceSlope(site, head);
    return share * present;
  }

  return {
    name: `salt water at ${name}`,
    role: "flux",
    degree: "general",
    equations: unknowns.perSite(sites, ["interface"]),
    unknowns: lists,
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const share = leavingShare(cell, values);
      const inflow = share > 0 || isSea ? sign * sums.value(cell, values, time) : 0;
      out[0] = -inflow * (inflow > 0 ? Number(!!isSea) : share);
    },
    jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const share = leavingShare(cell, values);
      const inflow = sign * sums.value(cell, values, time);
      sums.gradient(cell, values, time, -sign * (inflow > 0 ? Number(!!isSea) : share), out);
      out[0] -= Math.min(0, inflow) * slopes[0];
      out[lastOf(cell)] = -Math.min(0, inflow) * slopes[1];
    },
  };
}

/** A sea above the aquifer presses on its bed with a freshwater head that is δ times its depth above its level. */
export function seaWeightTerm(
  { unknowns }: Layout,
  layers: Layers,
  name: string,
  { sites, weights, conductance, head }: Leak & { kind: "generalHead" },
): Term {
  return {
    name: `weight of the sea at ${name}`,
    role: "flux",
    degree: head.dependsOnTime || conductance.dependsOnTime ? "general" : 0,
    equations: unknowns.perSite(sites, ["head"]),
    unknowns: unknowns.perSite(sites, []),
    residual(cell: number, _values: Float64Array, time: number, out: Float64Array): void {
      const site = sites[cell];
      const level = unknowns.valueAt(head, site, time);
      const rise = layers.balancedHead(layers.top[site], level) - level;
      out[0] = -weights[cell] * unknowns.valueAt(conductance, site, time) * rise;
    },
    jacobian(): void {},
  };
}

/** Whether the boundary that fixes the head at a site fixes the interface too. */
export function holdsInterface(boundary: Boundary | undefined): boolean {
  return !!boundary?.head && !!(boundary.isSea || boundary.interface);
}

/**
 * The fixed heads of plain flow, and the interface where that is held as well. At the sea the salt water stands at sea
 * level, and fills the aquifer up to that unless the boundary gives an interface.
 */
export function fixedLevels({ unknowns, owners }: Layout, layers: Layers, heads: FixedValues): FixedValues {
  const held = heads.unknowns.filter((site) => holdsInterface(owners.head.get(site)));
  const sites = Int32Array.from([...heads.unknowns, ...held]);
  const places = new Map(Array.from(heads.unknowns, (site, place) => [site, place]));
  const boundaries = Array.from(sites, (site) => owners.head.get(site));
  return {
    unknowns: Int32Array.from([...heads.unknowns, ...unknowns.at("interface", held)]),
    dependsOnTime: heads.dependsOnTime || boundaries.some((boundary) => boundary?.interface?.dependsOnTime),
    value(index: number, time: number): number {
      const [site, boundary] = [sites[index], boundaries[index]];
      const given = heads.value(places.get(site) ?? 0, time);
      // Over a base that is higher still, water seeps out at the base.
      const level = boundary && layers.isUnconfined[site] ? Math.max(given, layers.base[site]) : given;
      const wanted = boundary?.interface ? unknowns.valueAt(boundary.interface, site, time) : level;
      const elevation = layers.within(site, level, wanted);
      if (index >= heads.unknowns.length) return elevation;
      return boundary?.isSea ? layers.balancedHead(elevation, level) : level;
    },
  };
}
