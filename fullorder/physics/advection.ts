import type { Term } from "../../numerics/problem.js";
import type { Unknowns } from "../unknowns.js";
import { type LinkFlux, transferTerm } from "./links.js";

/**
 * How much of a site's own concentration is taken from what water carries to or from it. With 0 the terms are ∇·(c·q),
 * and give the solute that moves. With 1 they are q·∇c, which is the same wherever the water balance holds.
 */
export const FORMS = { conservative: 0, advective: 1 } as const;
export type Form = (typeof FORMS)[keyof typeof FORMS];

/** A link's water carries the mean concentration of its ends. That conserves solute, and keeps a uniform field uniform. */
export function advectionTerm(name: string, unknowns: Unknowns, flux: LinkFlux, own: Form): Term {
  const width = 2 * unknowns.fields.length;
  const [from, to] = [width - 2, width - 1];
  return {
    name,
    role: "flux",
    degree: flux.degree === "general" ? "general" : flux.degree === 0 ? 1 : 2,
    factor: flux.factor,
    equations: unknowns.of(flux.ends, ["concentration"]),
    unknowns: flux.unknowns,
    residual(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const flow = flux.value(link, values, time);
      const mean = (values[from] + values[to]) / 2;
      out[0] = flow * (mean - own * values[from]);
      out[1] = flow * (own * values[to] - mean);
    },
    jacobian(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const flow = flux.value(link, values, time);
      const mean = (values[from] + values[to]) / 2;
      flux.gradient(link, values, time, out);
      for (let k = 0; k < width; k++) {
        const half = k < from ? 0 : flow / 2;
        out[width + k] = out[k] * (own * values[to] - mean) - half;
        out[k] = out[k] * (mean - own * values[from]) + half;
      }
      out[from] -= own * flow;
      out[width + to] += own * flow;
    },
  };
}

/**
 * Adds √(F²/4 + D²) − D to the mixing conductance D = diffusive + dispersive·|F| of a link that carries F. That is full
 * upwinding at a high Péclet number, enough at any to prevent oscillation along the link, and second order at a low one.
 */
export function stabilizationTerm(
  unknowns: Unknowns,
  flux: LinkFlux,
  diffusive: Float64Array,
  dispersive: Float64Array,
): Term {
  const [from, to] = [2 * unknowns.fields.length - 2, 2 * unknowns.fields.length - 1];
  const mixing = (link: number, flow: number): number => diffusive[link] + dispersive[link] * Math.abs(flow);
  const added = {
    unknowns: flux.unknowns,
    value(link: number, values: Float64Array, time: number): number {
      const flow = flux.value(link, values, time);
      const own = mixing(link, flow);
      return (Math.sqrt((flow * flow) / 4 + own * own) - own) * (values[from] - values[to]);
    },
    gradient(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const flow = flux.value(link, values, time);
      const own = mixing(link, flow);
      const total = Math.sqrt((flow * flow) / 4 + own * own);
      const slope = total === 0 ? 0 : (flow / 4 + (own - total) * dispersive[link] * Math.sign(flow)) / total;
      flux.gradient(link, values, time, out);
      for (let k = 0; k <= to; k++) out[k] *= slope * (values[from] - values[to]);
      out[from] += total - own;
      out[to] -= total - own;
    },
  };
  return transferTerm(
    "stabilization",
    unknowns.of(flux.ends, ["concentration"]),
    added,
    flux.degree === 0 ? 1 : "general",
  );
}
