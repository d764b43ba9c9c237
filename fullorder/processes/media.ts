// What an aquifer may hold beyond saturated flow and a conservative solute. Every part is optional.
import type { Forcing } from "../forcing.js";
import type { Weighted } from "../grid/grid.js";

export type ProcessProperty =
  | "solidDensity"
  | "bulkDensity"
  | "solidSpecificHeat"
  | "solidThermalConductivity"
  | "airThermalConductivity"
  | "distribution"
  | "decay"
  | "sorbedDecay"
  | "immobilePorosity"
  | "exchangeRate"
  | "immobileDistribution";

/** One value per cell. A cell has a solid density or a bulk density, and the other is 0. */
export type ProcessProperties = Readonly<Partial<Record<ProcessProperty, Float64Array>>>;

/** A mask is 1 in some cells and 0 in the others. */
export type Mask = Float64Array;

export const THERMAL_MEANS = ["arithmetic", "geometric", "harmonic"] as const;
export type ThermalMean = (typeof THERMAL_MEANS)[number];

export interface Media {
  readonly soils: readonly Soil[];
  /** Those with a nonlinear isotherm. A linear one is the property `distribution`. */
  readonly sorbents: readonly Sorbent[];
  readonly directional: readonly DirectionalDispersivity[];
  readonly thermalMeans: readonly ThermalMean[];
  /** Made per mass of solid and time, cell by cell. */
  readonly solidProduction: readonly (Forcing | undefined)[];
  /** Where sorbed solute decays at the rate of dissolved solute. */
  readonly decaysAlike: Mask;
}

/** Writes y(x) and dy/dx to `out`. */
export type Law = (x: number, parameters: Float64Array, out: Float64Array) => void;

/** A law whose parameters may vary with place and scenario. */
export interface Curve {
  readonly law: Law;
  readonly parameters: readonly Forcing[];
}

export interface Soil {
  readonly cells: Mask;
  /** Saturation, by suction z − h. */
  readonly retention: Curve;
  /** Relative conductivity, by saturation. */
  readonly conductivity: Curve;
}

export interface Sorbent {
  readonly cells: Mask;
  readonly isotherm: "freundlich" | "langmuir";
  /** The coefficient and the exponent, or the capacity and the affinity. */
  readonly parameters: readonly Forcing[];
}

/** Three principal values of each dispersivity, and the angle, dip and roll in degrees that turn their axes. */
export interface DirectionalDispersivity {
  readonly cells: Mask;
  readonly longitudinal: readonly Forcing[];
  readonly transverse: readonly Forcing[];
  readonly turns: readonly Forcing[];
}

export interface Function1D {
  value(x: number): number;
  slope(x: number): number;
}

/** The carried field is temperature. Its balance is one of heat over `waterCapacity`, which gives it the form of a solute's. */
export interface Heat {
  /** ρ·c, per volume. */
  readonly waterCapacity: number;
  readonly waterConductivity: number;
  /** Takes the place of concentration in Darcy's law: ρ = ρ₀·(1 + η·weight(T)). */
  readonly weight: Function1D & { readonly isLinear: boolean };
  /** μ₀/μ, unless that is 1. */
  readonly fluidity?: Function1D;
}

/** A site takes in `conductance` times its weight times (`level` − its own concentration or temperature), with no water. */
export interface Bath extends Weighted {
  readonly conductance: Forcing;
  readonly level: Forcing;
}
