import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { picked } from "../physics/links.js";
import { linearStorage } from "../physics/storage.js";
import type { FieldName } from "../unknowns.js";
import { separated } from "../varying.js";
import type { Layout } from "../water-balance.js";
import type { Layers } from "./layers.js";

// The salt water that a steady state flushes, as a share of what its own weight would drive across the aquifer.
const FLUSHED = 1e-8;

/** Whether a field is free at a site. As in MODFLOW, a fixed value stores nothing. */
export type IsFree = (field: FieldName, site: number) => boolean;

function storingSites(
  { grid }: Aquifer,
  density: Float64Array,
  isFree: (site: number) => boolean,
): [Int32Array, Float64Array] {
  const all = grid.lump(density);
  const sites = range(0, all.length).filter((site) => all[site] > 0 && isFree(site));
  return [sites, picked(all, sites)];
}

/** Sy·min(h, top) under a water table, with the porosity where no specific yield is given, and Ss·b·(h − h₀) anywhere. */
export function waterStorageTerms(layout: Layout, layers: Layers, isFree: IsFree): Term[] {
  const { aquifer, unknowns } = layout;
  const { bottom, specificYield } = aquifer.materials;
  const drainable = (["specificYield", "porosity"] as const).flatMap((property) =>
    separated(aquifer, [property], (zone) => {
      const yields = zone.materials[property].map((value, cell) =>
        Number.isNaN(bottom[cell]) || (property === "porosity" && specificYield[cell] > 0) ? 0 : value,
      );
      const [sites, capacities] = storingSites(zone, yields, (site) => isFree("head", site));
      const heads = unknowns.perSite(sites, ["head"]);
      const tops = picked(layers.top, sites);
      // Two terms, so that a surrogate has the usual case exactly and samples only the other.
      const full: Term = {
        ...linearStorage(`no room above the top (${property})`, heads, capacities, tops),
        degree: "general",
        residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
          out[0] = values[0] < tops[cell] ? 0 : capacities[cell] * (tops[cell] - values[0]);
        },
        jacobian(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
          out[0] = values[0] < tops[cell] ? 0 : -capacities[cell];
        },
      };
      const start = picked(aquifer.initialHead, sites);
      return [linearStorage(`water at the water table (${property})`, heads, capacities, start), full];
    }),
  );
  const elastic = elasticTerms(layout, "water in elastic storage", "head", isFree, (site, values, slopes) => {
    slopes[0] = layers.surfaceSlope(site, values[0]);
    slopes[1] = 0;
    return layers.surface(site, values[0]) - layers.base[site];
  });
  return [...drainable, ...elastic];
}

/** (θ + Ss·(h − h₀))·(Z − base) */
export function saltStorageTerms(layout: Layout, layers: Layers, isFree: IsFree): Term[] {
  const { aquifer, unknowns } = layout;
  const pores = separated(aquifer, ["porosity"], (zone) => {
    const [sites, capacities] = storingSites(zone, zone.materials.porosity, (site) => isFree("interface", site));
    const own = unknowns.perSite(sites, ["interface"]);
    return [linearStorage("salt water in pores", own, capacities, picked(layers.base, sites))];
  });
  const elastic = elasticTerms(layout, "salt water in elastic storage", "interface", isFree, (site, values, slopes) => {
    slopes[0] = 0;
    slopes[1] = 1;
    return values[1] - layers.base[site];
  });
  return [...pores, ...elastic];
}

/** Ss·b·(h − h₀), where `thicknessOf` gives b and its derivatives by head and interface. */
function elasticTerms(
  { aquifer, unknowns }: Layout,
  name: string,
  field: FieldName,
  isFree: IsFree,
  thicknessOf: (site: number, values: Float64Array, slopes: Float64Array) => number,
): Term[] {
  const slopes = new Float64Array(2);
  const { initialHead, duration, materials } = aquifer;
  const isPolynomial = field === "interface" || materials.bottom.every(Number.isNaN);
  return separated(aquifer, ["specificStorage"], (zone) => {
    const stores = (site: number): boolean => duration > 0 && isFree("head", site);
    const [sites, capacities] = storingSites(
      zone,
      zone.materials.specificStorage,
      (site) => stores(site) && isFree(field, site),
    );
    const term: Term = {
      name,
      role: "storage",
      degree: isPolynomial ? (field === "head" ? 1 : 2) : "general",
      equations: unknowns.perSite(sites, [field]),
      unknowns: unknowns.perSite(sites, unknowns.fields),
      residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = capacities[cell] * thicknessOf(sites[cell], values, slopes) * (values[0] - initialHead[sites[cell]]);
      },
      jacobian(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        const thickness = thicknessOf(sites[cell], values, slopes);
        const rise = values[0] - initialHead[sites[cell]];
        out[0] = capacities[cell] * (thickness + rise * slopes[0]);
        out[1] = capacities[cell] * rise * slopes[1];
      },
    };
    return [term];
  });
}

/**
 * Salt water that is cut off from the sea, in a hollow or under a well, would stay for ever, and any amount of it would
 * be steady. Very slow flushing picks the state without it.
 */
export function flushingTerms({ aquifer, unknowns }: Layout, layers: Layers, isFree: IsFree): Term[] {
  if (aquifer.duration > 0) return [];
  const { conductivity, thickness } = aquifer.materials;
  const area = aquifer.grid.measures.reduce((sum, measure) => sum + measure);
  const rates = thickness.map((depth, cell) => (FLUSHED * conductivity[6 * cell] * layers.excess * depth) / area);
  const [sites, amounts] = storingSites(aquifer, rates, (site) => isFree("interface", site));
  const own = unknowns.perSite(sites, ["interface"]);
  return [{ ...linearStorage("salt water flushed", own, amounts, picked(layers.base, sites)), role: "flux" }];
}
