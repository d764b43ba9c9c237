// Where pores drain, θ·S·∂c/∂t is the rate of change of nothing, so there the solute balance is solved in its conservative
// form, ∂(θ·S·c)/∂t + ∇·(c·q) = …, while the other sites keep the advective one.
import { listAt, listCount, longestList, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import { product } from "../grid/grid.js";
import { picked } from "../physics/links.js";
import { linearStorage } from "../physics/storage.js";
import type { Unknowns } from "../unknowns.js";
import type { Layout } from "../water-balance.js";
import { type Region, type Wetness, wetted } from "./regions.js";

/** 1 at each site of a soil; undefined if there is none. */
export function drainableSites(regions: readonly Region[], { count }: Unknowns): Uint8Array | undefined {
  const soils = regions.filter(({ wetness }) => wetness);
  if (soils.length === 0) return undefined;
  const marks = new Uint8Array(count);
  for (const { aquifer } of soils)
    for (const [site, volume] of aquifer.grid.lump(aquifer.materials.thickness).entries())
      if (volume > 0) marks[site] = 1;
  return marks;
}

/** One term from its two forms, whose cells are alike. The equations of `drainable` sites come from the conservative one. */
export function inSitesForm(advective: Term, conservative: Term, drainable: Uint8Array): Term {
  const { starts, indices } = advective.equations;
  const isConservative = Uint8Array.from(indices, (row) => drainable[row % drainable.length]);
  if (advective === conservative || !isConservative.includes(1)) return advective;
  if (!isConservative.includes(0)) return conservative;
  const counts = range(0, listCount(advective.equations)).map((cell) =>
    isConservative.subarray(starts[cell], starts[cell + 1]).reduce((sum, mark) => sum + mark, 0),
  );
  const other = new Float64Array(longestList(advective.equations) * Math.max(1, longestList(advective.unknowns)));
  const blend = (cell: number, width: number, out: Float64Array): void => {
    for (let entry = starts[cell], at = 0; entry < starts[cell + 1]; entry++, at += width)
      for (let k = 0; k < width && isConservative[entry]; k++) out[at + k] = other[at + k];
  };
  return {
    ...advective,
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      advective.residual(cell, values, time, out);
      if (counts[cell] === 0) return;
      conservative.residual(cell, values, time, other);
      blend(cell, 1, out);
    },
    jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      advective.jacobian(cell, values, time, out);
      if (counts[cell] === 0) return;
      conservative.jacobian(cell, values, time, other);
      blend(cell, advective.unknowns.starts[cell + 1] - advective.unknowns.starts[cell], out);
    },
  };
}

/** c times the water that a storage term holds, at the `drainable` ones of its sites. */
export function dissolvedTerms(water: Term, unknowns: Unknowns, drainable: Uint8Array): Term[] {
  const siteOf = (cell: number): number => listAt(water.equations, cell)[0];
  const cells = range(0, listCount(water.equations)).filter((cell) => drainable[siteOf(cell)]);
  if (cells.length === 0) return [];
  const sites = cells.map(siteOf);
  return [
    {
      name: `solute in the ${water.name}`,
      role: "storage",
      degree: water.degree === 1 ? 2 : "general",
      factor: water.factor,
      equations: unknowns.perSite(sites, ["concentration"]),
      unknowns: unknowns.perSite(sites, ["head", "concentration"]),
      residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
        water.residual(cells[cell], values, time, out);
        out[0] *= values[1];
      },
      jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
        water.residual(cells[cell], values, time, out);
        const stored = out[0];
        water.jacobian(cells[cell], values, time, out);
        out[0] *= values[1];
        out[1] = stored;
      },
    },
  ];
}

/** A fixed head stores no water, so the pores there keep one saturation: their own, or 1 if that head changes. */
export function heldPoreTerms(
  { aquifer: { grid, materials }, unknowns, owners }: Layout,
  { saturation }: Wetness,
): Term[] {
  const volumes = grid.lump(product(materials.porosity, materials.thickness));
  return [false, true].flatMap((changes) => {
    const sites = range(0, volumes.length).filter(
      (site) => volumes[site] > 0 && owners.head.get(site)?.head?.dependsOnTime === changes,
    );
    const term = linearStorage(
      `solute in pores at a ${changes ? "changing" : "fixed"} head`,
      unknowns.perSite(sites, ["concentration"]),
      picked(volumes, sites),
      new Float64Array(sites.length),
    );
    return wetted([term], changes ? undefined : saturation, unknowns.count);
  });
}
