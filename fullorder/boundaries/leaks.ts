// Head-dependent boundaries under variable density, after Guo and Langevin (2002). Heads are freshwater heads, and a
// site at height z holds water of relative excess density ε = η·c. Every rate is continuous where it switches.
import type { Term } from "../../numerics/problem.js";
import type { Aquifer, Boundary, Leak } from "../aquifer.js";
import { type Forcing, partsOf } from "../forcing.js";
import { sourceTerms } from "../physics/source.js";
import { weighed } from "../processes/warm-water.js";
import type { Unknowns } from "../unknowns.js";

/** The inflow per unit of conductance. It writes the derivatives by head and by concentration to `slopes`. */
type Law = (site: number, head: number, concentration: number, time: number, slopes: Float64Array) => number;

function lawOf(leak: Leak, entering: Forcing, buoyancy: number, unknowns: Unknowns): Law {
  const { z } = unknowns.positions;
  const at = unknowns.valueAt.bind(unknowns);
  const set = (slopes: Float64Array, byHead: number, byConcentration: number, inflow: number): number => {
    slopes[0] = byHead;
    slopes[1] = byConcentration;
    return inflow;
  };
  switch (leak.kind) {
    case "generalHead":
      // The water between the two ends has their mean density.
      return (site, head, concentration, time, slopes) => {
        const weight = leak.elevation ? (buoyancy * (at(leak.elevation, site, time) - z[site])) / 2 : 0;
        return set(
          slopes,
          -1,
          weight,
          at(leak.head, site, time) - head + weight * (concentration + at(entering, site, time)),
        );
      };
    case "drain":
      // The drain holds the aquifer's water up to its elevation.
      return (site, head, concentration, time, slopes) => {
        const elevation = at(leak.elevation, site, time);
        const weight = buoyancy * (elevation - z[site]);
        const inflow = elevation + weight * concentration - head;
        return inflow <= 0 ? set(slopes, -1, weight, inflow) : set(slopes, 0, 0, 0);
      };
    case "shore":
      return (site, head, _concentration, time, slopes) => {
        if (z[site] <= at(leak.level, site, time)) return set(slopes, -1, 0, at(leak.head, site, time) - head);
        return head >= z[site] ? set(slopes, -1, 0, z[site] - head) : set(slopes, 0, 0, 0);
      };
    case "river":
      // Both heads are taken at the bottom of the bed, below which the aquifer's no longer matters.
      return (site, head, concentration, time, slopes) => {
        const bottom = at(leak.bottom, site, time);
        const depth = Math.max(0, at(leak.stage, site, time) - bottom);
        const river = bottom + depth * (1 + buoyancy * at(entering, site, time));
        const weight = buoyancy * (bottom - z[site]);
        const aquifer = head - weight * concentration;
        return aquifer >= bottom ? set(slopes, -1, weight, river - aquifer) : set(slopes, 0, 0, river - bottom);
      };
    case "flowCurve":
      return (site, head, _concentration, time, slopes) => {
        const { low, high } = leak;
        const between =
          (at(low.inflow, site, time) - at(high.inflow, site, time)) /
          (at(high.head, site, time) - at(low.head, site, time));
        const isAbove = head > at(high.head, site, time);
        const end = isAbove ? high : low;
        const rise = head - at(end.head, site, time);
        const conductance = end.conductance && (isAbove || rise < 0) ? at(end.conductance, site, time) : between;
        return set(slopes, -conductance, 0, at(end.inflow, site, time) - conductance * rise);
      };
    case "evapotranspiration":
      // It follows the level of the local water, z + (h − z)/(1 + ε).
      return (site, head, concentration, time, slopes) => {
        const depth = at(leak.depth, site, time);
        const density = 1 + buoyancy * concentration;
        const column = (head - z[site]) / density;
        const share = 1 + (z[site] + column - at(leak.surface, site, time)) / depth;
        if (share < 0 || share > 1) return set(slopes, 0, 0, share < 0 ? 0 : -1);
        return set(slopes, -1 / (density * depth), (buoyancy * column) / (density * depth), -share);
      };
  }
}

/** A head at which a leak responds to the head, as a first guess where nothing else holds it. */
export function responsiveHead(leak: Leak, unknowns: Unknowns, site: number): number {
  const at = (forcing: Forcing): number => unknowns.valueAt(forcing, site, 0);
  if (leak.kind === "evapotranspiration") return at(leak.surface) - at(leak.depth) / 2;
  if (leak.kind === "flowCurve") {
    const [low, high] = [at(leak.low.head), at(leak.high.head)];
    if (at(leak.low.inflow) > at(leak.high.inflow)) return (low + high) / 2;
    return leak.high.conductance && at(leak.high.conductance) > 0 ? 2 * high - low : 2 * low - high;
  }
  const level =
    leak.kind === "river"
      ? Math.max(at(leak.stage), at(leak.bottom))
      : leak.kind === "shore"
        ? Math.max(at(leak.head), unknowns.positions.z[site])
        : at(leak.kind === "drain" ? leak.elevation : leak.head);
  // Enough for the weight of brine.
  return level + 0.25 * Math.abs(level - unknowns.positions.z[site]);
}

export function leakTerms(
  { buoyancy, heat }: Aquifer,
  unknowns: Unknowns,
  { name, concentration: entering }: Boundary,
  leak: Leak,
): Term[] {
  const concentration = weighed(heat, entering);
  const { sites, weights } = leak;
  const conductance = (cell: number, time: number): number =>
    weights[cell] * unknowns.valueAt(leak.conductance, sites[cell], time);
  const term = (law: Law, degree: Term["degree"]): Term => {
    const slopes = new Float64Array(2);
    const width = unknowns.fields.length;
    const inflow = (cell: number, values: Float64Array, time: number): number =>
      law(sites[cell], values[0], width > 1 ? (heat?.weight.value(values[1]) ?? values[1]) : 0, time, slopes);
    return {
      name: `water leaking at ${name}`,
      role: "flux",
      degree,
      equations: unknowns.perSite(sites, ["head"]),
      unknowns: unknowns.perSite(sites, unknowns.fields),
      residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
        out[0] = -conductance(cell, time) * inflow(cell, values, time);
      },
      jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
        inflow(cell, values, time);
        if (heat) slopes[1] *= heat.weight.slope(values[1]);
        for (let k = 0; k < width; k++) out[k] = -conductance(cell, time) * slopes[k];
      },
    };
  };
  if (
    leak.kind !== "generalHead" ||
    leak.conductance.dependsOnTime ||
    !partsOf(leak.head) ||
    (leak.elevation && (leak.elevation.dependsOnTime || concentration.dependsOnTime || heat?.weight.isLinear === false))
  )
    return [term(lawOf(leak, concentration, buoyancy, unknowns), "general")];
  // G·(H − h) is linear in h, and G·H is a supply, which may follow a tide.
  const pull = term(
    lawOf({ ...leak, head: { dependsOnTime: false, at: () => 0 } }, concentration, buoyancy, unknowns),
    1,
  );
  const supply = { sites, weights: weights.map((_, cell) => conductance(cell, 0)), rate: leak.head };
  return [pull, ...sourceTerms(`water pressed in at ${name}`, unknowns, "head", supply)];
}
