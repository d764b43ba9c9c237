import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { product, siteMeans } from "../grid/grid.js";
import { mobileLinks } from "../processes/mobility.js";
import { extended, type Unknowns } from "../unknowns.js";
import type { LinkFlux } from "./links.js";

// The saturation's corner at the base is rounded over this share of the thickness, so a dry site still has a head.
const ROUNDING = 1e-4;

/** The saturated share of an unconfined aquifer's thickness, site by site (Dupuit). */
export class WaterTable {
  /** NaN where the aquifer is confined. */
  readonly bottom: Float64Array;
  readonly thickness: Float64Array;

  constructor({ grid, materials, wells }: Aquifer) {
    const isUnconfined = materials.bottom.map((bottom) => Number(!Number.isNaN(bottom)));
    const [bottom, thickness] = [materials.bottom, materials.thickness].map((values) => {
      const means = siteMeans(grid, values, isUnconfined);
      // A site without volume, as on the outline of finite volumes, follows its neighbour.
      const volumes = grid.lump(materials.thickness);
      for (const [pair, site] of grid.pairs.to.entries())
        if (volumes[site] === 0) means[site] = means[grid.pairs.from[pair]];
      const inWells = wells.map(({ connections: [{ sites, weights }] }) =>
        weights.reduce((sum, weight, i) => sum + weight * means[sites[i]], 0),
      );
      return extended(means, inWells);
    });
    this.bottom = bottom;
    this.thickness = thickness;
  }

  saturation(site: number, head: number): number {
    const share = (head - this.bottom[site]) / this.thickness[site];
    if (!(share < 1)) return 1;
    const root = Math.sqrt(share * share + 4 * ROUNDING ** 2);
    return Math.min(1, share > 0 ? (share + root) / 2 : (2 * ROUNDING ** 2) / (root - share));
  }

  slope(site: number, head: number): number {
    const share = (head - this.bottom[site]) / this.thickness[site];
    if (!(share <= 1)) return 0;
    return this.saturation(site, head) / (Math.sqrt(share * share + 4 * ROUNDING ** 2) * this.thickness[site]);
  }

  /**
   * Scales a flux by the mean saturated thickness at the link's ends over their mean thickness, which gives Dupuit's
   * parabola exactly. It is at most twice the upstream saturation, so that a dry site gives no water, as on a step.
   */
  scale(flux: LinkFlux): LinkFlux {
    const { indices } = flux.ends;
    const shares = new Float64Array(2);
    const saturationOf = (link: number, values: Float64Array, flow: number): number => {
      const [start, end] = [indices[2 * link], indices[2 * link + 1]];
      const [from, to] = [this.saturation(start, values[0]), this.saturation(end, values[1])];
      shares[0] = this.thickness[start] / (this.thickness[start] + this.thickness[end]) || 0.5;
      shares[1] = 1 - shares[0];
      if (shares[0] * from + shares[1] * to > 2 * (flow > 0 ? from : to)) {
        shares[0] = flow > 0 ? 2 : 0;
        shares[1] = 2 - shares[0];
      }
      return shares[0] * from + shares[1] * to;
    };
    return mobileLinks(flux, (link, values, flow, slopes) => {
      const saturation = saturationOf(link, values, flow);
      for (let end = 0; slopes && end < 2; end++)
        slopes[end] = shares[end] * this.slope(indices[2 * link + end], values[end]);
      return saturation;
    });
  }

  /** The water in the pores, Sy·b, or in elastic storage, Ss·∫b·dh, with b the saturated thickness. */
  storageTerms(
    { grid, materials }: Aquifer,
    unknowns: Unknowns,
    stores: (site: number) => boolean,
    property: "specificYield" | "specificStorage",
  ): Term[] {
    const volumes = materials.thickness.map((thickness, cell) =>
      Number.isNaN(materials.bottom[cell]) ? 0 : thickness,
    );
    const capacities = grid.lump(product(materials[property], volumes));
    const isPores = property === "specificYield";
    const sites = range(0, capacities.length).filter((site) => capacities[site] > 0 && stores(site));
    if (sites.length === 0) return [];
    const heads = unknowns.perSite(sites, ["head"]);
    return [
      {
        name: isPores ? "water in drainable pores" : "elastic water below the water table",
        role: "storage",
        degree: "general",
        equations: heads,
        unknowns: heads,
        residual: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
          const site = sites[cell];
          const saturation = this.saturation(site, values[0]);
          const aboveTop = Math.max(0, values[0] - this.bottom[site] - this.thickness[site]);
          out[0] = capacities[site] * (isPores ? saturation : (this.thickness[site] * saturation ** 2) / 2 + aboveTop);
        },
        jacobian: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
          const site = sites[cell];
          const slope = this.slope(site, values[0]);
          const wetted = this.thickness[site] * this.saturation(site, values[0]);
          out[0] = capacities[site] * (isPores ? slope : slope === 0 ? 1 : wetted * slope);
        },
      },
    ];
  }
}
