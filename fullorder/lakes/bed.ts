import { evenLists, type IndexLists, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import { FORMS, type Form } from "../physics/advection.js";
import { picked, transferTerm } from "../physics/links.js";
import type { Layout } from "../water-balance.js";
import type { Lake } from "./lake.js";

/**
 * What passes between a lake and the aquifer. A column of the lake's water up to `level` has the freshwater head
 * H(level) = level + η·c·(level − z) at a site. With the bed at b, G·(H(max(level, b)) − max(h, H(b))) enters the
 * aquifer. So ground above the lake only seeps into it, and a head below the bed draws no more than one at the bed.
 */
export class LakeBed {
  /** Those of the bed whose head is not fixed. */
  readonly sites: Int32Array;
  /** Per site: itself, and then the lake. */
  private readonly ends: IndexLists;
  private readonly weights: Float64Array;
  private readonly elevations: Float64Array;
  /** Of the last flow: by the site's head, the level, the site's concentration and the lake's. */
  private readonly slopes: Float64Array = new Float64Array(4);

  constructor(
    private readonly layout: Layout,
    private readonly name: string,
    private readonly lake: Lake,
    site: number,
  ) {
    const { bed, basin } = lake;
    const free = range(0, bed.sites.length).filter((i) => !layout.owners.head.has(bed.sites[i]));
    this.sites = free.map((i) => bed.sites[i]);
    this.ends = evenLists(Int32Array.from([...this.sites].flatMap((own) => [own, site])), 2);
    this.weights = picked(bed.weights, free);
    // An empty lake has nothing to lose, even to ground below it.
    this.elevations = picked(bed.elevations, free).map((elevation) => Math.max(elevation, basin.bottom));
  }

  /** The head at one of its sites at which nothing passes. */
  restingHead(cell: number, level: number, concentration: number): number {
    const { aquifer, unknowns } = this.layout;
    const surface = Math.max(level, this.elevations[cell]);
    return surface + aquifer.buoyancy * concentration * (surface - unknowns.positions.z[this.sites[cell]]);
  }

  waterTerm(): Term {
    const { unknowns } = this.layout;
    const width = 2 * unknowns.fields.length;
    const flux = {
      unknowns: unknowns.of(this.ends),
      value: this.flow.bind(this),
      gradient: (cell: number, values: Float64Array, time: number, out: Float64Array): void => {
        this.flow(cell, values, time);
        for (let k = 0; k < width; k++) out[k] = this.slopes[k];
      },
    };
    return transferTerm(`water through the bed of ${this.name}`, this.ends, flux, "general");
  }

  /**
   * Upstream concentrations. The lake's balance is conservative, and a site's is in the form that `formAt` gives.
   * `trickle` is a flow that mixes both ways, so that a still lake has a steady concentration.
   */
  soluteTerm(trickle: number, formAt: (site: number) => Form = () => FORMS.conservative): Term {
    const { slopes, sites, lake } = this;
    const { unknowns } = this.layout;
    const forms = Uint8Array.from(sites, formAt);
    const mixing = trickle / sites.length;
    return {
      name: `solute through the bed of ${this.name}`,
      role: "flux",
      degree: "general",
      equations: unknowns.of(this.ends, ["concentration"]),
      unknowns: unknowns.of(this.ends),
      residual: (cell: number, values: Float64Array, time: number, out: Float64Array): void => {
        const flow = this.flow(cell, values, time);
        const dissolved = Math.min(values[3], lake.saturation);
        out[1] = -flow * (flow > 0 ? values[2] : dissolved) - mixing * (values[2] - dissolved);
        out[0] = -out[1] - forms[cell] * flow * values[2];
      },
      jacobian: (cell: number, values: Float64Array, time: number, out: Float64Array): void => {
        const flow = this.flow(cell, values, time);
        const carried = flow > 0 ? values[2] : Math.min(values[3], lake.saturation);
        for (let k = 0; k < 4; k++) out[4 + k] = -slopes[k] * carried;
        out[6] -= Math.max(0, flow) + mixing;
        if (values[3] < lake.saturation) out[7] += Math.max(0, -flow) + mixing;
        for (let k = 0; k < 4; k++) out[k] = -out[4 + k] - forms[cell] * slopes[k] * values[2];
        out[2] -= forms[cell] * flow;
      },
    };
  }

  /** Into the lake. */
  private flow(cell: number, values: Float64Array, time: number): number {
    const { slopes, lake } = this;
    const { aquifer, unknowns } = this.layout;
    const site = this.sites[cell];
    const conductance = this.weights[cell] * unknowns.valueAt(lake.bed.conductance, site, time);
    const bed = this.elevations[cell];
    const excess = aquifer.buoyancy && aquifer.buoyancy * Math.min(values[3], lake.saturation);
    const below = bed - unknowns.positions.z[site];
    const depth = Math.max(0, values[1] - bed);
    const pressure = values[0] - bed - excess * below;
    slopes[0] = pressure >= 0 ? conductance : 0;
    slopes[1] = values[1] >= bed ? -conductance * (1 + excess) : 0;
    slopes[3] = values[3] < lake.saturation ? -aquifer.buoyancy * (slopes[0] * below + conductance * depth) : 0;
    return conductance * (Math.max(0, pressure) - (1 + excess) * depth);
  }
}
