import { centroid, extent, type Point } from "./mesh/mesh.js";
import { boundaryConcentrations } from "./scales.js";
import type { FullModel } from "./variable-density.js";

/** How far concentration left the range of its initial and boundary values, as shares of that range. */
export interface Excursions {
  readonly minimum: number;
  readonly maximum: number;
  readonly undershoot: number;
  readonly overshoot: number;
}

/** Watches for the wiggles of central advection, and for their cause: cells too long for the diffusion. */
export class OscillationMonitor {
  /** The largest cell Péclet number |q|·length / (θ·D) so far, with the length taken along the flow. */
  peclet = 0;
  pecletAt: Point = [0, 0];
  private allowed: readonly number[];
  private reached: readonly number[];

  constructor(private readonly model: FullModel) {
    const { aquifer } = model;
    this.reached = extent(aquifer.initialConcentration);
    this.allowed = extent([...this.reached, ...boundaryConcentrations(aquifer, 0)]);
  }

  addStep(state: Float64Array, time: number): void {
    const { aquifer } = this.model;
    this.reached = extent([...this.reached, ...extent(state.subarray(aquifer.initialHead.length))]);
    if (aquifer.boundaries.some(({ concentration }) => concentration.dependsOnTime)) {
      this.allowed = extent([...this.allowed, ...boundaryConcentrations(aquifer, time)]);
    }
  }

  addFluxes(flux: Float64Array): void {
    const { elements, materials, duration } = this.model.aquifer;
    const { gradientX, gradientZ } = elements;
    const negligibleFlow = this.model.scales.negligible.head / (duration || 1);
    for (let triangle = 0; 2 * triangle < flux.length; triangle++) {
      const [qx, qz] = [flux[2 * triangle], flux[2 * triangle + 1]];
      let crossing = 0;
      for (let i = 3 * triangle; i < 3 * triangle + 3; i++)
        crossing += Math.abs(qx * gradientX[i] + qz * gradientZ[i]) / 2;
      if (crossing * elements.areas[triangle] <= negligibleFlow) continue;
      const peclet = (qx * qx + qz * qz) / (crossing * materials.porosity[triangle] * materials.diffusion[triangle]);
      if (peclet > this.peclet) [this.peclet, this.pecletAt] = [peclet, centroid(elements.mesh, triangle)];
    }
  }

  /** Undefined when solute is produced, which lifts the bounds. */
  excursions(): Excursions | undefined {
    if (this.model.aquifer.materials.production.some((rate) => rate)) return undefined;
    const [minimum, maximum] = this.allowed;
    const range = maximum - minimum || this.model.scales.variation.concentration;
    const undershoot = Math.max(0, minimum - this.reached[0]) / range;
    return { minimum, maximum, undershoot, overshoot: Math.max(0, this.reached[1] - maximum) / range };
  }
}
