// Storage is lumped at the sites, as in SUTRA.
import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer, Materials } from "../aquifer.js";
import { product } from "../grid/grid.js";
import { axesOf, extent } from "../mesh/mesh.js";
import type { Unknowns } from "../unknowns.js";
import { picked } from "./links.js";

/** Whether the initial head of a transient run is more than a first guess. */
export function storesWater({ specificStorage, specificYield, media }: Materials): boolean {
  return !!media?.soils.length || [specificStorage, specificYield].some((values) => values.some((value) => value > 0));
}

/** capacity·(u − reference) at some unknowns. */
export function linearStorage(
  name: string,
  unknowns: Term["unknowns"],
  capacities: Float64Array,
  references: Float64Array,
): Term {
  return {
    name,
    role: "storage",
    degree: 1,
    equations: unknowns,
    unknowns,
    residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
      out[0] = capacities[cell] * (values[0] - references[cell]);
    },
    jacobian(cell: number, _values: Float64Array, _time: number, out: Float64Array): void {
      out[0] = capacities[cell];
    },
  };
}

/** θ·c */
export function poreStorageTerm({ grid, materials }: Aquifer, unknowns: Unknowns): Term {
  const volumes = grid.lump(product(materials.porosity, materials.thickness));
  const sites = range(0, volumes.length).filter((site) => volumes[site] > 0);
  return linearStorage(
    "solute in pores",
    unknowns.perSite(sites, ["concentration"]),
    picked(volumes, sites),
    new Float64Array(sites.length),
  );
}

/** The solute in the screened part of each well. */
export function boreStorageTerms({ grid, wells }: Aquifer, unknowns: Unknowns): Term[] {
  const volumes = Float64Array.from(
    wells,
    ({ radius, connections }) => Math.PI * radius ** 2 * connections.reduce((sum, { length }) => sum + length, 0),
  );
  const first = grid.positions.x.length;
  const own = unknowns.perSite(range(first, first + wells.length), ["concentration"]);
  return wells.length > 0 ? [linearStorage("solute in wells", own, volumes, new Float64Array(wells.length))] : [];
}

/** The water S·(h − h₀) taken into elastic storage where the aquifer is confined. */
export function elasticStorageTerms(
  { grid, materials, initialHead }: Aquifer,
  unknowns: Unknowns,
  stores: (site: number) => boolean,
): Term[] {
  const { specificStorage, thickness, bottom } = materials;
  const all = grid.lump(
    specificStorage.map((storage, cell) => (Number.isNaN(bottom[cell]) ? storage * thickness[cell] : 0)),
  );
  const sites = range(0, all.length).filter((site) => all[site] > 0 && stores(site));
  if (sites.length === 0) return [];
  const [capacities, heads] = [picked(all, sites), picked(initialHead, sites)];
  return [linearStorage("water in elastic storage", unknowns.perSite(sites, ["head"]), capacities, heads)];
}

/** A steady state stores nothing. This storage only damps the way there, where Newton's steps would dry sites out. */
export function dampingTerm({ grid, materials }: Aquifer, unknowns: Unknowns, stores: (site: number) => boolean): Term {
  const area = grid.measures.reduce((sum, measure) => sum + measure) ** (2 / axesOf(grid.mesh.geometry).length);
  // The aquifer then settles in about this many units of time, whatever its size and units.
  const settling = 100;
  const capacities = grid.lump(
    materials.thickness.map((thickness, cell) => (settling * materials.conductivity[6 * cell] * thickness) / area),
  );
  const sites = range(0, capacities.length).filter((site) => capacities[site] > 0 && stores(site));
  const heads = unknowns.perSite(sites, ["head"]);
  // In a soil this water holds solute, so it counts from well below the mesh, and stays positive.
  const empty = new Float64Array(sites.length).fill(extent(grid.positions.z)[0] - Math.sqrt(area));
  return linearStorage("damping of the heads", heads, picked(capacities, sites), empty);
}
