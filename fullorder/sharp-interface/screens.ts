import { indexLists } from "../../numerics/index-lists.js";
import { mappedFactor, type Output, type Term } from "../../numerics/problem.js";
import type { Well } from "../aquifer.js";
import { supplyParts } from "../physics/source.js";
import type { Unknowns } from "../unknowns.js";
import type { Layers } from "./layers.js";

// Of the aquifer's thickness. A screen with less than this under water draws the water at the surface.
const LEAST_WETTED = 1e-3;
// The interface in a well only repeats the aquifer's, so its equation must weigh nothing in a surrogate.
const PASSIVE = 1e-6;

/** A well in two layers. Its rate splits by wetted screen: Q_salt = Q·K_salt·l_salt / (K_fresh·l_fresh + K_salt·l_salt). */
export class Screen {
  readonly sites: Int32Array;
  private readonly weights: Float64Array;
  /** Of the last share, by head and by interface. */
  private readonly slopes: Float64Array = new Float64Array(2);

  constructor(
    private readonly unknowns: Unknowns,
    private readonly layers: Layers,
    readonly well: Well,
    /** The well's own. */
    readonly site: number,
  ) {
    ({ sites: this.sites, weights: this.weights } = well.connections[0]);
  }

  /** The salt water that is pumped, from each of the sites around the well. Injected water is fresh. */
  saltTerm(): Term {
    const { unknowns, well, sites, weights, slopes } = this;
    const own = { sites: Int32Array.of(this.site), weights: Float64Array.of(1), rate: well.pumping };
    const parts = supplyParts(unknowns, own);
    const rate = parts
      ? mappedFactor(
          parts.map(({ factor }) => factor ?? 1),
          (factors) =>
            Math.max(
              0,
              factors.reduce((sum, factor, part) => sum + factor * parts[part].amounts[0], 0),
            ),
        )
      : (time: number): number => Math.max(0, unknowns.valueAt(well.pumping, this.site, time));
    return {
      name: `salt water pumped by ${well.name}`,
      role: "flux",
      degree: "general",
      factor: rate,
      equations: unknowns.perSite(sites, ["interface"]),
      unknowns: unknowns.perSite(sites, unknowns.fields),
      residual: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
        out[0] = weights[cell] * this.saltShare(sites[cell], values[0], values[1]);
      },
      jacobian: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
        this.saltShare(sites[cell], values[0], values[1]);
        for (let k = 0; k < 2; k++) out[k] = weights[cell] * slopes[k];
      },
    };
  }

  /** Dupuit's cone would be far too high at a well's radius, so the interface in the well is that of the sites around it. */
  interfaceTerm(): Term {
    const { unknowns, well, weights } = this;
    const scale = PASSIVE * this.layers.excess * well.connections[0].index;
    return {
      name: `interface in ${well.name}`,
      role: "flux",
      degree: 1,
      equations: unknowns.perSite(Int32Array.of(this.site), ["interface"]),
      unknowns: unknowns.of(indexLists([[this.site, ...this.sites]]), ["interface"]),
      residual(_cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = 0;
        for (let i = 0; i < weights.length; i++) out[0] += scale * weights[i] * (values[0] - values[1 + i]);
      },
      jacobian(_cell: number, _values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = scale;
        for (let i = 0; i < weights.length; i++) out[1 + i] = -scale * weights[i];
      },
    };
  }

  /** The share of salt water in what the well draws, or would draw. */
  shareOutput(name: string): Output {
    const { sites, weights } = this;
    return {
      name,
      unknowns: this.unknowns.of(indexLists([sites])).indices,
      evaluate: (values: Float64Array): number =>
        weights.reduce(
          (sum, weight, i) => sum + weight * this.saltShare(sites[i], values[i], values[sites.length + i]),
          0,
        ),
    };
  }

  private saltShare(site: number, head: number, elevation: number): number {
    const { layers, slopes } = this;
    const { screen } = this.well;
    const least = LEAST_WETTED * layers.thickness[site];
    const surface = layers.surface(site, head);
    const wetTop = Math.min(screen[1], surface);
    const wetBottom = Math.min(screen[0], wetTop - least);
    const low = Math.max(wetBottom, layers.base[site]);
    const high = Math.max(wetTop, low + least);
    slopes.fill(0);
    if (elevation < low || elevation > high) return Number(elevation > high);
    const highSlope = high === surface ? layers.surfaceSlope(site, head) : 0;
    const lowSlope = low === wetTop - least ? highSlope : 0;
    // At the same permeability and viscosity, salt water's conductivity is 1 + δ times that of fresh.
    const heavier = 1 + layers.excess;
    const salt = heavier * (elevation - low);
    const fresh = high - elevation;
    const sum = salt + fresh;
    slopes[0] = -(heavier * fresh * lowSlope + salt * highSlope) / sum ** 2;
    slopes[1] = (heavier * fresh + salt) / sum ** 2;
    return salt / sum;
  }
}
