import type { Elements } from "./mesh/elements.js";

/** A quantity that may vary over the section and with time. */
export interface Forcing {
  readonly dependsOnTime: boolean;
  at(x: number, z: number, time: number): number;
}

export function constant(value: number): Forcing {
  return { dependsOnTime: false, at: () => value };
}

/** One value per triangle. */
export interface Materials {
  readonly conductivityX: Float64Array;
  readonly conductivityZ: Float64Array;
  readonly porosity: Float64Array;
  /** In pore water: the diffusive flux is −porosity·diffusion·∇c. */
  readonly diffusion: Float64Array;
  readonly specificStorage: Float64Array;
  /** Solute made per pore volume and time. */
  readonly production: readonly (Forcing | undefined)[];
}

/** Water supplied at a known rate: node i takes `rate` times `shares[i]`, positive inward. */
export interface Supply {
  readonly nodes: Int32Array;
  readonly shares: Float64Array;
  readonly rate: Forcing;
}

/** Where two boundaries fix the same field at a node, the later one holds. */
export interface Boundary {
  readonly name: string;
  /** Where `head` and a fixed concentration apply. */
  readonly nodes: Int32Array;
  readonly head?: Forcing;
  readonly supply?: Supply;
  /** Of entering water; leaving water carries the aquifer's own. */
  readonly concentration: Forcing;
  readonly fixesConcentration: boolean;
}

/** A variable-density model, in any consistent units. */
export interface Aquifer {
  readonly elements: Elements;
  readonly materials: Materials;
  /** η in ρ = ρ₀·(1 + η·c). */
  readonly buoyancy: number;
  readonly boundaries: readonly Boundary[];
  readonly initialHead: Float64Array;
  readonly initialConcentration: Float64Array;
  /** The length of the run; 0 for a steady state. */
  readonly duration: number;
}
