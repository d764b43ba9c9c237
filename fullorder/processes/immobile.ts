// Dual porosity: water that does not flow holds a concentration cᵢₘ of its own, in a field after the others.
// (θᵢₘ + ρb·Kdᵢₘ)·∂cᵢₘ/∂t = ζ·(c − cᵢₘ) − decay + production, and the flowing water loses ζ·(c − cᵢₘ).
import { evenLists, range } from "../../numerics/index-lists.js";
import type { FixedValues, Term } from "../../numerics/problem.js";
import { transferTerm } from "../physics/links.js";
import type { Unknowns } from "../unknowns.js";
import type { Layout } from "../water-balance.js";
import { lumped, lumpedTerms, named, proportional, SOLID_MASS, times } from "./coefficient.js";
import { productionIn, sorbedDecayRate } from "./reactions.js";

export interface ImmobileWater {
  readonly storage: readonly Term[];
  readonly exchange: readonly Term[];
  readonly decay: readonly Term[];
  readonly production: readonly Term[];
}

export function firstImmobile({ fields, count }: Unknowns): number {
  return fields.length * count;
}

export function immobileWater({ aquifer, unknowns }: Layout): ImmobileWater | undefined {
  const { immobilePorosity, production } = aquifer.materials;
  if (!immobilePorosity) return undefined;
  const first = firstImmobile(unknowns);
  const mobile = unknowns.first("concentration");
  const hasWater = immobilePorosity.map((porosity) => Number(porosity > 0));
  const sorbed = times(SOLID_MASS, "immobileDistribution", hasWater);
  const exchange = proportional(aquifer, [["exchangeRate", hasWater]], (rates) => {
    const { sites, amounts } = lumped(aquifer, rates);
    const ends = evenLists(
      range(0, 2 * sites.length).map((end) => (end % 2 === 0 ? mobile : first) + sites[end >> 1]),
      2,
    );
    const flux = {
      unknowns: ends,
      value: (cell: number, values: Float64Array): number => amounts[cell] * (values[0] - values[1]),
      gradient(cell: number, _values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = amounts[cell];
        out[1] = -amounts[cell];
      },
    };
    return [transferTerm("exchange with immobile water", ends, flux, 1)];
  });
  const produced = proportional(aquifer, [["immobilePorosity"]], (pores) =>
    productionIn(aquifer, unknowns, pores, production),
  );
  return {
    exchange,
    storage: lumpedTerms(aquifer, {
      name: "immobile solute",
      role: "storage",
      first,
      coefficient: [["immobilePorosity"], ...sorbed],
    }),
    decay: lumpedTerms(aquifer, {
      name: "decay of immobile solute",
      role: "flux",
      first,
      coefficient: [
        ["immobilePorosity", "decay"],
        ...sorbedDecayRate(aquifer).flatMap((rate) => times(sorbed, ...rate)),
      ],
    }),
    production: named(produced, "in immobile water").map(({ equations: { starts, indices }, ...term }) => ({
      ...term,
      equations: { starts, indices: indices.map((row) => row - mobile + first) },
    })),
  };
}

/** 1 at each site that has immobile water. */
export function immobileSites({ aquifer: { grid, materials }, unknowns }: Layout): Uint8Array {
  const volumes = grid.lump(materials.immobilePorosity ?? new Float64Array());
  return new Uint8Array(unknowns.count).map((_, site) => Number(volumes[site] > 0));
}

/** Where there is no immobile water, as in a well, its concentration is held at 0. */
export function withEmptySitesFixed(layout: Layout, fixed: FixedValues): FixedValues {
  if (!layout.aquifer.materials.immobilePorosity) return fixed;
  const first = firstImmobile(layout.unknowns);
  const empty = [...immobileSites(layout).entries()].flatMap(([site, holds]) => (holds ? [] : first + site));
  return {
    ...fixed,
    unknowns: Int32Array.from([...fixed.unknowns, ...empty]),
    value: (index, time) => (index < fixed.unknowns.length ? fixed.value(index, time) : 0),
  };
}
