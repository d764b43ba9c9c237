import type { Term } from "../numerics/problem.js";
import type { Aquifer, Boundary } from "./aquifer.js";
import type { Owners } from "./boundaries/fixed.js";
import { leakTerms } from "./boundaries/leaks.js";
import { type CellTensors, type Conductances, product, scaled } from "./grid/grid.js";
import { buoyantFlux } from "./physics/darcy.js";
import { conduction, type LinkFlux, transferTerm } from "./physics/links.js";
import { sourceTerms } from "./physics/source.js";
import { dampingTerm, elasticStorageTerms } from "./physics/storage.js";
import { followedConductance, rescaled } from "./physics/varying-links.js";
import { WaterTable } from "./physics/water-table.js";
import { inRegions, type Region, type Wetness, wetnessAt } from "./processes/regions.js";
import { drainedLinks, soilWaterTerms } from "./processes/unsaturated.js";
import { warmLinks } from "./processes/warm-water.js";
import type { Unknowns } from "./unknowns.js";
import { separated, varies } from "./varying.js";
import { WellExchange } from "./wells/exchange.js";
import { followingWell } from "./wells/varying-index.js";

/** What the two balances share. */
export interface Layout {
  readonly aquifer: Aquifer;
  readonly unknowns: Unknowns;
  readonly owners: Owners;
  /** Per pair, the share of its conductance that walls leave. */
  readonly openness: Float64Array;
  /** The aquifer's, and then each well as a supply at its own site. */
  readonly boundaries: readonly Boundary[];
  /** The cells that stay saturated, and those of each soil. */
  readonly regions: readonly Region[];
}

/** ∂/∂t[S·h] + ∇·q = inflows, with q = −K·(μ₀/μ)·(∇h + η·c·∇z) */
export interface WaterBalance {
  /** The flow in a region, or in one zone of its conductivity. */
  fluxIn(zone: Aquifer, wetness?: Wetness): LinkFlux;
  readonly storage: readonly Term[];
  /** The flow between sites, and then through each well's screen. */
  readonly transfers: readonly Term[];
  /** Per boundary. */
  readonly inflows: readonly (readonly Term[])[];
  readonly exchanges: readonly WellExchange[];
  readonly waterTable?: WaterTable;
}

export function waterBalance(layout: Layout): WaterBalance {
  const { aquifer, unknowns, owners, boundaries, regions } = layout;
  const { grid, materials, wells } = aquifer;
  const waterTable = materials.bottom.every(Number.isNaN) ? undefined : new WaterTable(aquifer);
  const built = new Map<Float64Array, LinkFlux>();
  const fluxIn = (zone: Aquifer, wetness?: Wetness): LinkFlux => {
    if (wetness) return drainedLinks(zone, saturatedFlux({ ...layout, aquifer: zone }), wetness);
    const flux = built.get(zone.materials.conductivity) ?? saturatedFlux({ ...layout, aquifer: zone });
    built.set(zone.materials.conductivity, flux);
    return waterTable?.scale(flux) ?? flux;
  };
  const exchanges = wells.map(
    (well, index) =>
      new WellExchange(
        aquifer,
        unknowns,
        followingWell(aquifer, well),
        grid.positions.x.length + index,
        waterTable,
        well.connections.map(({ cells }) => wetnessAt(regions, cells[0].cell)?.conductivity),
      ),
  );
  // As in MODFLOW a fixed head stores nothing, so the flow across it is a function of the state alone.
  const stores = (site: number): boolean => !owners.head.has(site);
  const storage =
    aquifer.duration > 0
      ? [
          ...inRegions(regions, ["specificStorage"], (zone, wetness) =>
            wetness
              ? soilWaterTerms(zone, unknowns, wetness, stores, "specificStorage")
              : elasticStorageTerms(zone, unknowns, stores),
          ),
          ...(["specificYield", "specificStorage"] as const).flatMap((property) =>
            separated(aquifer, [property], (zone) => waterTable?.storageTerms(zone, unknowns, stores, property) ?? []),
          ),
        ]
      : waterTable || regions.some(({ wetness }) => wetness)
        ? [dampingTerm(aquifer, unknowns, stores)]
        : [];
  const pores = inRegions(regions, ["porosity"], (zone, wetness) =>
    wetness && aquifer.duration > 0 ? soilWaterTerms(zone, unknowns, wetness, stores, "porosity") : [],
  );
  return {
    fluxIn,
    exchanges,
    waterTable,
    storage: [...storage, ...pores],
    transfers: [
      ...inRegions(regions, ["conductivity"], (zone, wetness) =>
        [fluxIn(zone, wetness)].map((flux) => transferTerm("flow", flux.ends, flux, flux.degree)),
      ),
      ...exchanges.map((exchange) => exchange.waterTerm()),
    ],
    inflows: boundaries.map((boundary) => {
      const { name, supply, leak } = boundary;
      if (supply) return sourceTerms(`water supplied at ${name}`, unknowns, "head", supply);
      return leak ? leakTerms(aquifer, unknowns, boundary, leak) : [];
    }),
  };
}

function saturatedFlux(layout: Layout): LinkFlux {
  const { aquifer, unknowns, openness } = layout;
  const { grid, materials } = aquifer;
  const fluxFor = (conductances: Conductances): LinkFlux =>
    unknowns.has("concentration")
      ? warmLinks(aquifer, buoyantFlux(aquifer, unknowns, conductances))
      : conduction(grid.pairs, conductances, 0);
  const first = openConductances(layout, scaled(materials.conductivity, materials.thickness));
  if (!varies(aquifer, "conductivity")) return fluxFor(first);
  return rescaled(
    fluxFor({ values: first.values.map((value) => Number(value !== 0)) }),
    followedConductance(aquifer, openness),
  );
}

export function openConductances({ aquifer, openness }: Layout, tensors: CellTensors): Conductances {
  const { values, cross } = aquifer.grid.conductances(tensors, openness);
  for (let pair = 0; cross && pair < openness.length; pair++) {
    for (let entry = cross.starts[pair]; entry < cross.starts[pair + 1]; entry++) cross.values[entry] *= openness[pair];
  }
  return { values: product(values, openness), cross };
}

export function wellBoundaries({ grid, wells }: Aquifer): Boundary[] {
  return wells.map(({ name, pumping, concentration }, index) => {
    const sites = Int32Array.of(grid.positions.x.length + index);
    return {
      name,
      sites,
      supply: { sites, weights: Float64Array.of(-1), rate: pumping },
      concentration,
      fixesConcentration: false,
    };
  });
}
