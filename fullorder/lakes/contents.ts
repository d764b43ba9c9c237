// One unknown u holds all of a lake's salt, as enthalpy does for melting ice: the concentration is min(u, saturation),
// and what u has beyond that, times a fixed volume, lies on the bed as a solid.
import type { Output, Term } from "../../numerics/problem.js";
import type { Unknowns } from "../unknowns.js";
import type { Lake } from "./lake.js";

// Of the capacity. The salt of an empty lake stays in this much water, so that it has a concentration.
const DREGS = 1e-6;
// That fixed volume, in capacities. It keeps u near saturation, so that u does not widen the range of its field.
const SOLID = 100;

export const LAKE_QUANTITIES = ["level", "volume", "area", "concentration", "precipitate"] as const;
export type LakeQuantity = (typeof LAKE_QUANTITIES)[number];

/** What a lake holds. */
export class LakeContents {
  private readonly own: Int32Array;

  constructor(
    private readonly unknowns: Unknowns,
    private readonly name: string,
    private readonly lake: Lake,
    site: number,
  ) {
    this.own = Int32Array.of(site);
  }

  waterTerm(): Term {
    const { basin } = this.lake;
    const level = this.unknowns.perSite(this.own, ["head"]);
    return {
      name: `water in ${this.name}`,
      role: "storage",
      degree: "general",
      equations: level,
      unknowns: level,
      residual(_cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = basin.volume(values[0]);
      },
      jacobian(_cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = basin.area(values[0]);
      },
    };
  }

  soluteTerm(): Term {
    const { unknowns, own } = this;
    const { basin, saturation } = this.lake;
    const water = (level: number): number => Math.max(0, basin.volume(level)) + DREGS * basin.capacity;
    return {
      name: `solute in ${this.name}`,
      role: "storage",
      degree: "general",
      equations: unknowns.perSite(own, ["concentration"]),
      unknowns: unknowns.perSite(own, unknowns.fields),
      residual(_cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = water(values[0]) * Math.min(values[1], saturation);
      },
      jacobian(_cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = basin.volume(values[0]) < 0 ? 0 : basin.area(values[0]) * Math.min(values[1], saturation);
        out[1] = values[1] < saturation ? water(values[0]) : 0;
      },
    };
  }

  /** The solid salt. In a steady state it grows without end, so there it is a sink, with a flow `steadyRate` for the capacity. */
  precipitateTerm(steadyRate?: number): Term {
    const { basin, saturation } = this.lake;
    const held = this.unknowns.perSite(this.own, ["concentration"]);
    const size = SOLID * (steadyRate ?? basin.capacity);
    return {
      name: `salt precipitated in ${this.name}`,
      role: steadyRate === undefined ? "storage" : "flux",
      degree: "general",
      equations: held,
      unknowns: held,
      residual(_cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = size * Math.max(0, values[0] - saturation);
      },
      jacobian(_cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        out[0] = values[0] < saturation ? 0 : size;
      },
    };
  }

  output(name: string, quantity: LakeQuantity): Output {
    const { basin, saturation } = this.lake;
    const readings: Record<LakeQuantity, (value: number) => number> = {
      level: (level) => level,
      volume: (level) => Math.max(0, basin.volume(level)),
      area: (level) => basin.area(level) * Math.max(0, Math.min(1, (level - basin.bottom) / basin.film)),
      concentration: (held) => Math.min(held, saturation),
      precipitate: (held) => SOLID * basin.capacity * Math.max(0, held - saturation),
    };
    const field = quantity === "concentration" || quantity === "precipitate" ? "concentration" : "head";
    const read = readings[quantity];
    return { name, unknowns: this.unknowns.at(field, this.own), evaluate: (values) => read(values[0]) };
  }
}
