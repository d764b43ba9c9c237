import type { Tape } from "../numerics/tape.js";
import type { FullModel } from "./full-model.js";
import { centre, extent, type Point } from "./mesh/mesh.js";
import { longitudinalAlong } from "./processes/directional-dispersion.js";
import { restingDiffusivity } from "./processes/heat.js";
import { boundaryConcentrations } from "./scales.js";

// A flux below this share of the typical one is round-off.
const STILL = 1e-6;

/** How far concentration left the range of its initial and boundary values, as shares of that range. */
export interface Excursions {
  readonly minimum: number;
  readonly maximum: number;
  readonly undershoot: number;
  readonly overshoot: number;
}

/** Watches for the wiggles of central advection, and for their cause: cells too long for the mixing in them. */
export class OscillationMonitor {
  /** The largest cell Péclet number |q|·length / (θ·D + α·|q|) so far, with the length taken along the flow. */
  peclet = 0;
  pecletAt: Point = [0, 0, 0];
  private allowed: readonly number[];
  private reached: readonly number[];
  private readonly dispersivity: ReturnType<typeof longitudinalAlong>;

  constructor(private readonly model: FullModel) {
    const { initialConcentration, initialImmobile = [], materials } = model.aquifer;
    this.dispersivity = longitudinalAlong(model.aquifer);
    this.reached = extent(initialConcentration);
    const decaysTo = materials.decay || materials.sorbedDecay ? [0] : [];
    this.allowed = extent([...this.reached, ...initialImmobile, ...decaysTo, ...boundaryConcentrations(model, 0)]);
  }

  replay(tape: Tape): void {
    const [peclet, x, y, z] = [this.peclet, ...this.pecletAt].map(tape.number);
    [this.peclet, this.pecletAt] = [peclet, [x, y, z]];
    this.allowed = this.allowed.map(tape.number);
    this.reached = this.reached.map(tape.number);
  }

  addStep(state: Float64Array, time: number): void {
    const { model } = this;
    const first = model.unknowns.first("concentration");
    this.reached = extent([...this.reached, ...extent(state.subarray(first, first + model.unknowns.count))]);
    if (model.boundaries.some(({ concentration, bath }) => concentration.dependsOnTime || bath?.level.dependsOnTime))
      this.allowed = extent([...this.allowed, ...boundaryConcentrations(model, time)]);
  }

  addFluxes(flux: Float64Array): void {
    const { aquifer } = this.model;
    const { grid } = aquifer;
    const { x, y, z, cells } = grid.mesh;
    for (let cell = 0; 3 * cell < flux.length; cell++) {
      const [qx, qy, qz] = [flux[3 * cell], flux[3 * cell + 1], flux[3 * cell + 2]];
      const speed = Math.sqrt(qx * qx + qy * qy + qz * qz);
      if (speed <= STILL * this.model.scales.flux) continue;
      this.model.aquifer.varying?.follow(cell);
      let [first, last] = [Infinity, -Infinity];
      for (let entry = cells.starts[cell]; entry < cells.starts[cell + 1]; entry++) {
        const node = cells.indices[entry];
        const advance = qx * x[node] + qy * y[node] + qz * z[node];
        first = Math.min(first, advance);
        last = Math.max(last, advance);
      }
      const peclet = (last - first) / (restingDiffusivity(aquifer, cell) + this.dispersivity(cell, qx, qy, qz) * speed);
      if (peclet > this.peclet) [this.peclet, this.pecletAt] = [peclet, centre(grid.mesh, cell)];
    }
  }

  /** Undefined when solute is produced or left behind by evaporation, which lifts the bounds. */
  excursions(): Excursions | undefined {
    const { materials, boundaries } = this.model.aquifer;
    const isProduced =
      [materials.production, materials.media?.solidProduction].some((rates) => rates?.some((rate) => rate)) ||
      [materials.decay, materials.sorbedDecay].some((rates) => rates?.some((rate) => rate < 0));
    if (
      isProduced ||
      boundaries.some(
        ({ leak, load, lake }) => load || lake?.evaporation || lake?.rain || leak?.kind === "evapotranspiration",
      )
    )
      return undefined;
    const [minimum, maximum] = this.allowed;
    const range = maximum - minimum || this.model.scales.variation.concentration;
    const undershoot = Math.max(0, minimum - this.reached[0]) / range;
    return { minimum, maximum, undershoot, overshoot: Math.max(0, this.reached[1] - maximum) / range };
  }
}
