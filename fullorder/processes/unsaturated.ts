// Richards' equation in its mixed form, ∂/∂t[(θ + Sₛ·ψ)·S(ψ)] + ∇·(kr·q) = inflows, with ψ = h − z. What is differenced in
// time is the stored water itself, so a step of any length conserves it (Celia, Bouloutas and Zarba 1990).
import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { FiniteElements } from "../grid/finite-elements.js";
import { product } from "../grid/grid.js";
import type { CellFlux } from "../physics/cell-flux.js";
import type { LinkFlux } from "../physics/links.js";
import type { Unknowns } from "../unknowns.js";
import { mobileCells, mobileLinks } from "./mobility.js";
import { type Region, type Wetness, wetnessAt } from "./regions.js";

/**
 * A link has the mean relative conductivity of its ends, or with stabilisation that of its upstream end. Where water flows
 * into wetter soil the mean is harmonic, since a dry site would otherwise go on giving water that it does not have.
 */
export function drainedLinks({ isStabilized }: Aquifer, flux: LinkFlux, { conductivity }: Wetness): LinkFlux {
  const { indices } = flux.ends;
  return mobileLinks(flux, (link, values, flow, slopes) => {
    const from = indices[2 * link];
    const to = indices[2 * link + 1];
    const a = conductivity.value(from, values[0]);
    const b = conductivity.value(to, values[1]);
    const isHarmonic = !isStabilized && flow * (b - a) > 0;
    const byFrom = isStabilized ? Number(flow > 0) : isHarmonic ? 2 * (b / (a + b)) ** 2 : 0.5;
    const byTo = isHarmonic ? 2 * (a / (a + b)) ** 2 : 1 - byFrom;
    if (slopes) {
      slopes[0] = byFrom * conductivity.slope(from);
      slopes[1] = byTo * conductivity.slope(to);
    }
    return byFrom * a + byTo * b;
  });
}

/** A cell has the mean relative conductivity of its corners. */
export function drainedCells(aquifer: Aquifer, flux: CellFlux, regions: readonly Region[]): CellFlux {
  const { grid } = aquifer;
  if (!regions.some(({ wetness }) => wetness) || !(grid instanceof FiniteElements)) return flux;
  const { starts, indices } = grid.mesh.cells;
  const curves = Array.from(grid.measures, (_, cell) => wetnessAt(regions, cell)?.conductivity);
  return mobileCells(aquifer, flux, (cell, values, _flow, slopes) => {
    const curve = curves[cell];
    if (!curve) return 1;
    const count = starts[cell + 1] - starts[cell];
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const site = grid.siteOf[indices[starts[cell] + i]];
      sum += curve.value(site, values[i]);
      if (slopes) slopes[i] = curve.slope(site) / count;
    }
    return sum / count;
  });
}

/** The water in a soil's pores, θ·S, or in its elastic storage, Sₛ·ψ·S. */
export function soilWaterTerms(
  { grid, materials }: Aquifer,
  unknowns: Unknowns,
  { saturation }: Wetness,
  stores: (site: number) => boolean,
  property: "porosity" | "specificStorage",
): Term[] {
  const { z } = grid.positions;
  const capacities = grid.lump(product(materials[property], materials.thickness));
  const sites = range(0, capacities.length).filter((site) => capacities[site] > 0 && stores(site));
  if (sites.length === 0) return [];
  const heads = unknowns.perSite(sites, ["head"]);
  const isPores = property === "porosity";
  return [
    {
      name: isPores ? "water in unsaturated pores" : "elastic water in unsaturated pores",
      role: "storage",
      degree: "general",
      equations: heads,
      unknowns: heads,
      residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        const site = sites[cell];
        out[0] = capacities[site] * saturation.value(site, values[0]) * (isPores ? 1 : values[0] - z[site]);
      },
      jacobian(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        const site = sites[cell];
        const filled = saturation.value(site, values[0]);
        const slope = saturation.slope(site);
        out[0] = capacities[site] * (isPores ? slope : filled + slope * (values[0] - z[site]));
      },
    },
  ];
}
