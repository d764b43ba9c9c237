import type { Aquifer } from "../aquifer.js";
import { siteMeans } from "../grid/grid.js";

/** What `physics: sharp-interface` adds to an aquifer. */
export interface Seawater {
  /** δ = (ρ_sea − ρ_fresh) / ρ_fresh. */
  readonly excess: number;
  /** Of the brackish zone; 0 for a sharp interface. */
  readonly transitionWidth: number;
  /** Per site. Without it the interface starts in balance with the initial head. */
  readonly initialInterface?: Float64Array;
}

/** Fresh water over salt water, site by site: salt from the base to the interface Z, and fresh from there to the surface. */
export class Layers {
  readonly base: Float64Array;
  readonly top: Float64Array;
  readonly thickness: Float64Array;
  readonly isUnconfined: Uint8Array;
  readonly excess: number;

  constructor(
    { grid, materials }: Aquifer,
    readonly seawater: Seawater,
  ) {
    const everywhere = materials.thickness.map(() => 1);
    const hasWaterTable = materials.bottom.map((bottom) => Number(!Number.isNaN(bottom)));
    this.base = siteMeans(grid, materials.base, everywhere);
    this.thickness = siteMeans(grid, materials.thickness, everywhere);
    this.top = this.base.map((base, site) => base + this.thickness[site]);
    this.isUnconfined = Uint8Array.from(grid.lump(hasWaterTable), (area) => Number(area > 0));
    this.excess = seawater.excess;
  }

  /** The water table, or the top where the aquifer is full. */
  surface(site: number, head: number): number {
    return this.isUnconfined[site] && head < this.top[site] ? head : this.top[site];
  }

  /** Its derivative by the head. */
  surfaceSlope(site: number, head: number): number {
    return this.isUnconfined[site] && head < this.top[site] ? 1 : 0;
  }

  /** An elevation, brought between the base and the surface. */
  within(site: number, head: number, elevation: number): number {
    return Math.max(this.base[site], Math.min(this.surface(site, head), elevation));
  }

  /** Ghyben and Herzberg: the interface under a fresh head, where the salt water stands at sea level. */
  balancedInterface(site: number, head: number, seaLevel: number): number {
    return this.within(site, head, seaLevel - (head - seaLevel) / this.excess);
  }

  /** The same, solved for the head. */
  balancedHead(elevation: number, seaLevel: number): number {
    return seaLevel + this.excess * Math.max(0, seaLevel - elevation);
  }
}
