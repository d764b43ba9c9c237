import type { Term } from "../../numerics/problem.js";
import type { Unknowns } from "../unknowns.js";
import { type LinkFlux, transferTerm } from "./links.js";

/** ∇·(c·q): a link's water carries the mean concentration of its ends. That conserves solute, and keeps a uniform field uniform. */
export function advectionTerm(name: string, unknowns: Unknowns, flux: LinkFlux): Term {
  const [from, to] = [2 * unknowns.fields.length - 2, 2 * unknowns.fields.length - 1];
  const carried = {
    ...flux,
    value: (link: number, values: Float64Array, time: number): number =>
      (flux.value(link, values, time) * (values[from] + values[to])) / 2,
    gradient(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const half = flux.value(link, values, time) / 2;
      const mean = (values[from] + values[to]) / 2;
      flux.gradient(link, values, time, out);
      for (let k = 0; k <= to; k++) out[k] = mean * out[k] + (k < from ? 0 : half);
    },
  };
  const degree = flux.degree === "general" ? "general" : flux.degree === 0 ? 1 : 2;
  return transferTerm(name, unknowns.of(flux.ends, ["concentration"]), carried, degree);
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
