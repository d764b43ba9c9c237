import type { Term } from "../numerics/problem.js";
import type { Aquifer, Boundary } from "./aquifer.js";
import type { Owners } from "./boundaries/fixed.js";
import { leakTerms } from "./boundaries/leaks.js";
import { type CellTensors, type Conductances, product, scaled } from "./grid/grid.js";
import { buoyantFlux } from "./physics/darcy.js";
import { conduction, type LinkFlux, transferTerm } from "./physics/links.js";
import { sourceTerms } from "./physics/source.js";
import { elasticStorageTerms } from "./physics/storage.js";
import { WaterTable } from "./physics/water-table.js";
import type { Unknowns } from "./unknowns.js";
import { WellExchange } from "./wells/exchange.js";

/** What the two balances share. */
export interface Layout {
  readonly aquifer: Aquifer;
  readonly unknowns: Unknowns;
  readonly owners: Owners;
  /** Per pair, the share of its conductance that walls leave. */
  readonly openness: Float64Array;
  /** The aquifer's, and then each well as a supply at its own site. */
  readonly boundaries: readonly Boundary[];
}

/** ∂/∂t[S·h] + ∇·q = inflows, with q = −K·(μ₀/μ)·(∇h + η·c·∇z) */
export interface WaterBalance {
  readonly flux: LinkFlux;
  readonly storage: readonly Term[];
  /** The flow between sites, and then through each well's screen. */
  readonly transfers: readonly Term[];
  /** Per boundary. */
  readonly inflows: readonly (readonly Term[])[];
  readonly exchanges: readonly WellExchange[];
  readonly waterTable?: WaterTable;
}

export function waterBalance(layout: Layout): WaterBalance {
  const { aquifer, unknowns, owners, boundaries } = layout;
  const { grid, materials, wells } = aquifer;
  const conductances = openConductances(layout, scaled(materials.conductivity, materials.thickness));
  const waterTable = materials.bottom.every(Number.isNaN) ? undefined : new WaterTable(aquifer);
  const saturated = unknowns.has("concentration")
    ? buoyantFlux(aquifer, unknowns, conductances)
    : conduction(grid.pairs, conductances, 0);
  const flux = waterTable?.scale(saturated) ?? saturated;
  const exchanges = wells.map(
    (well, index) => new WellExchange(aquifer, unknowns, well, grid.positions.x.length + index, waterTable),
  );
  // As in MODFLOW a fixed head stores nothing, so the flow across it is a function of the state alone.
  const stores = (site: number): boolean => !owners.head.has(site);
  const storage =
    aquifer.duration > 0
      ? [
          ...elasticStorageTerms(aquifer, unknowns, stores),
          ...(waterTable?.storageTerms(aquifer, unknowns, stores) ?? []),
        ]
      : waterTable
        ? [waterTable.dampingTerm(aquifer, unknowns, stores)]
        : [];
  return {
    flux,
    exchanges,
    waterTable,
    storage,
    transfers: [
      transferTerm("flow", flux.ends, flux, flux.degree),
      ...exchanges.map((exchange) => exchange.waterTerm()),
    ],
    inflows: boundaries.map((boundary) => {
      const { name, supply, leak } = boundary;
      if (supply) return sourceTerms(`water supplied at ${name}`, unknowns, "head", supply);
      return leak ? leakTerms(aquifer, unknowns, boundary, leak) : [];
    }),
  };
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
