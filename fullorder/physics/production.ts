import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import type { Unknowns } from "../unknowns.js";
import { picked } from "./links.js";
import { sourceTerms } from "./source.js";

/** θ·production, lumped at the sites, zone by zone. */
export function productionTerms({ grid, materials }: Aquifer, unknowns: Unknowns): Term[] {
  const rates = [...new Set(materials.production)].filter((rate) => rate !== undefined);
  return rates.flatMap((rate, zone) => {
    const pores = grid.lump(
      materials.porosity.map((porosity, cell) =>
        materials.production[cell] === rate ? porosity * materials.thickness[cell] : 0,
      ),
    );
    const sites = range(0, pores.length).filter((site) => pores[site] > 0);
    return sourceTerms(`production ${zone + 1}`, unknowns, "concentration", {
      sites,
      weights: picked(pores, sites),
      rate,
    });
  });
}
