import type { StepWeights } from "../../numerics/solve/schemes.js";
import type { Tape } from "../../numerics/tape.js";

/** Water enters and leaves elastic storage with the concentration around it, as in SUTRA: the solute is ∫c·S·dh. */
export class StoredWater {
  /** Per site, what the last step stored, and the rate at its end. */
  private readonly water: Float64Array;
  private readonly waterRates: Float64Array;
  private readonly solute: Float64Array;
  private readonly soluteRates: Float64Array;

  /** At the sites that `isCounted` marks, the storage terms hold that solute already. */
  constructor(
    sites: number,
    private readonly isCounted?: Uint8Array,
  ) {
    [this.water, this.waterRates, this.solute, this.soluteRates] = [0, 1, 2, 3].map(() => new Float64Array(sites));
  }

  replay(tape: Tape): void {
    tape.arrays(this.water, this.waterRates, this.solute, this.soluteRates);
  }

  /** `change` is what a step stored of water and then of solute. The rate of water follows from the stepper's rule. */
  addSolute(state: Float64Array, { end, start, carry }: StepWeights, change: Float64Array): void {
    const { water, waterRates, solute, soluteRates } = this;
    for (let site = 0, row = water.length; site < water.length; site++, row++) {
      if (this.isCounted?.[site]) continue;
      waterRates[site] = (change[site] - carry * water[site] - start * waterRates[site]) / end;
      water[site] = change[site];
      const rate = state[row] * waterRates[site];
      solute[site] = carry * solute[site] + start * soluteRates[site] + end * rate;
      soluteRates[site] = rate;
      change[row] += solute[site];
    }
  }
}
