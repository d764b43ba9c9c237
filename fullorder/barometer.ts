import type { Forcing } from "./forcing.js";

/** Pressure as another way to state head: p = ρ₀·g·(h − z). Without gravity it is p = ρ₀·h. */
export class Barometer {
  constructor(
    /** Pressure per length of head. */
    readonly weight: number,
    readonly hasGravity: boolean,
  ) {}

  pressure(head: number, z: number): number {
    return this.weight * (this.hasGravity ? head - z : head);
  }

  head(pressure: number, z: number): number {
    return pressure / this.weight + (this.hasGravity ? z : 0);
  }

  headOf(pressure: Forcing): Forcing {
    return { dependsOnTime: pressure.dependsOnTime, at: (x, y, z, time) => this.head(pressure.at(x, y, z, time), z) };
  }
}
