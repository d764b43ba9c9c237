// Decay of the first order and production of order zero, in the water and on the solid.
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import type { Forcing } from "../forcing.js";
import { productionTerms } from "../physics/production.js";
import type { Unknowns } from "../unknowns.js";
import type { Layout } from "../water-balance.js";
import { type Coefficient, lumpedTerms, named, proportional, SOLID_MASS, times } from "./coefficient.js";
import { inRegions, wetted } from "./regions.js";
import { sorbedTerms } from "./sorption.js";

export function sorbedDecayRate({ materials: { media } }: Aquifer): Coefficient {
  return media ? [["sorbedDecay"], ["decay", media.decaysAlike]] : [];
}

/** λ·θ·S·c + λₛ·ρb·s(c). `typical` is a typical concentration. */
export function decayTerms(layout: Layout, typical: number): Term[] {
  const { aquifer, unknowns, regions } = layout;
  const first = unknowns.first("concentration");
  return [
    ...inRegions(regions, [], (zone, wetness) =>
      wetted(
        lumpedTerms(zone, { name: "decay", role: "flux", first, coefficient: [["decay", "porosity"]] }),
        wetness?.saturation,
        unknowns.count,
      ),
    ),
    ...sorbedTerms(layout, typical, "decay on the solid", "flux", sorbedDecayRate(aquifer)),
  ];
}

/** θ·S·production + ρb·solidProduction */
export function producedTerms({ aquifer, unknowns, regions }: Layout): Term[] {
  const { heat, materials } = aquifer;
  const perUnit = 1 / (heat?.waterCapacity ?? 1);
  const inWater = inRegions(regions, ["porosity"], (zone, wetness) =>
    wetted(
      productionIn(
        zone,
        unknowns,
        zone.materials.porosity.map((porosity) => porosity * perUnit),
        materials.production,
      ),
      wetness?.saturation,
      unknowns.count,
    ),
  );
  const rates = materials.media?.solidProduction ?? [];
  const onSolid = rates.some((rate) => rate)
    ? proportional(aquifer, times(SOLID_MASS, perUnit), (masses) => productionIn(aquifer, unknowns, masses, rates))
    : [];
  return [...inWater, ...named(onSolid, "on the solid")];
}

/** Some rates, each per unit of an `amount` that a volume of aquifer holds. */
export function productionIn(
  aquifer: Aquifer,
  unknowns: Unknowns,
  amounts: Float64Array,
  rates: readonly (Forcing | undefined)[],
): Term[] {
  return productionTerms(
    { ...aquifer, materials: { ...aquifer.materials, porosity: amounts, production: rates } },
    unknowns,
  );
}
