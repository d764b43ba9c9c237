// What a lake exchanges with the air, with streams and with the sea.
import type { Term } from "../../numerics/problem.js";
import type { Forcing } from "../forcing.js";
import type { Unknowns } from "../unknowns.js";
import type { Lake } from "./lake.js";

/** Its flow is positive inward, and writes its derivative by the level to `slope`. */
interface Exchange {
  flow(level: number, time: number, slope: Float64Array): number;
  /** Of entering water. Leaving water has the lake's, unless it is vapour. */
  readonly concentration?: Forcing;
  readonly isSaltFree?: boolean;
}

/** A line of a lake's budgets. */
export interface LakeLine {
  readonly name: string;
  readonly water?: Term;
  readonly solute?: Term;
}

function exchangesOf({
  basin,
  at: [x, y, z],
  rain,
  evaporation,
  inflow,
  inlet,
  outlet,
}: Lake): Record<string, Exchange | undefined> {
  const at = (forcing: Forcing, time: number): number => forcing.at(x, y, z, time);
  /** A loss dies away with the last film of water. Below that it turns round, which leads Newton back. */
  const whileWet = (loss: number, level: number, slope: Float64Array): number => {
    const share = (level - basin.bottom) / basin.film;
    if (share >= 1) return loss;
    slope[0] = slope[0] * share + loss / basin.film;
    return loss * share;
  };
  const onSurface = (rate: number, level: number, slope: Float64Array): number => {
    slope[0] = rate * basin.widening(level);
    return rate * basin.area(level);
  };
  const overSill = (conductance: number, outside: number, sill: number, level: number, slope: Float64Array): number => {
    const crest = Math.max(sill, basin.bottom);
    slope[0] = level >= crest ? -conductance : 0;
    return conductance * (Math.max(outside, crest) - Math.max(level, crest));
  };
  return {
    rain: rain && { isSaltFree: true, flow: (level, time, slope) => onSurface(at(rain, time), level, slope) },
    evaporation: evaporation && {
      isSaltFree: true,
      flow: (level, time, slope) => whileWet(onSurface(-at(evaporation, time), level, slope), level, slope),
    },
    inflow: inflow && {
      concentration: inflow.concentration,
      flow(level: number, time: number, slope: Float64Array): number {
        const rate = at(inflow.rate, time);
        slope[0] = 0;
        return rate < 0 ? whileWet(rate, level, slope) : rate;
      },
    },
    inlet: inlet && {
      concentration: inlet.concentration,
      flow: (level, time, slope) =>
        overSill(
          at(inlet.conductance, time),
          at(inlet.seaLevel, time),
          inlet.sill ? at(inlet.sill, time) : -Infinity,
          level,
          slope,
        ),
    },
    outlet: outlet && {
      flow: (level, time, slope) =>
        overSill(at(outlet.conductance, time), -Infinity, at(outlet.elevation, time), level, slope),
    },
  };
}

export function openWaterLines(unknowns: Unknowns, lakeName: string, lake: Lake, site: number): LakeLine[] {
  const own = Int32Array.of(site);
  const slope = new Float64Array(1);
  return Object.entries(exchangesOf(lake)).flatMap(([name, exchange]) => {
    if (!exchange) return [];
    const { flow, concentration, isSaltFree } = exchange;
    const water: Term = {
      name: `${name} of ${lakeName}`,
      role: "flux",
      degree: "general",
      equations: unknowns.perSite(own, ["head"]),
      unknowns: unknowns.perSite(own, ["head"]),
      residual(_cell: number, values: Float64Array, time: number, out: Float64Array): void {
        out[0] = -flow(values[0], time, slope);
      },
      jacobian(_cell: number, values: Float64Array, time: number, out: Float64Array): void {
        flow(values[0], time, slope);
        out[0] = -slope[0];
      },
    };
    if (isSaltFree || !unknowns.has("concentration")) return { name, water };
    const enters = (rate: number): boolean => rate > 0 && concentration !== undefined;
    const carried = (rate: number, held: number, time: number): number =>
      concentration && enters(rate) ? concentration.at(...lake.at, time) : Math.min(held, lake.saturation);
    const solute: Term = {
      name: `solute in the ${name} of ${lakeName}`,
      role: "flux",
      degree: "general",
      equations: unknowns.perSite(own, ["concentration"]),
      unknowns: unknowns.perSite(own, unknowns.fields),
      residual(_cell: number, values: Float64Array, time: number, out: Float64Array): void {
        const rate = flow(values[0], time, slope);
        out[0] = -rate * carried(rate, values[1], time);
      },
      jacobian(_cell: number, values: Float64Array, time: number, out: Float64Array): void {
        const rate = flow(values[0], time, slope);
        out[0] = -slope[0] * carried(rate, values[1], time);
        out[1] = enters(rate) || values[1] >= lake.saturation ? 0 : -rate;
      },
    };
    return { name, water, solute };
  });
}
