import { type Excursions, OscillationMonitor } from "../../fullorder/oscillation-monitor.js";
import type { Observer } from "../execution/run.js";
import { spreadSteps } from "../model/schedule.js";
import type { Setup } from "../model/setup.js";
import { describePoint } from "../model/site.js";
import { brief, listed } from "../wording.js";

const FLUX_SAMPLES = 20;
// Voss's guideline for Galerkin transport: cells no longer than four dispersion lengths.
const HIGH_PECLET = 4;
const NOTABLE_EXCURSION = 0.01;

/** Watches a run for the signs of too coarse a mesh. */
export class Health implements Observer {
  private readonly monitor: OscillationMonitor;
  private readonly fluxSteps: ReadonlySet<number>;

  constructor(private readonly setup: Setup) {
    this.monitor = new OscillationMonitor(setup.model);
    this.fluxSteps = new Set(spreadSteps(setup.schedule.times.length, FLUX_SAMPLES, 2));
  }

  get peclet(): number {
    return this.monitor.peclet;
  }

  excursions(): Excursions | undefined {
    return this.monitor.excursions();
  }

  step(index: number, state: Float64Array): void {
    const { model, schedule } = this.setup;
    this.monitor.addStep(state, schedule.times[index]);
    if (this.fluxSteps.has(index)) this.monitor.addFluxes(model.darcyFlux.field(state));
  }

  warnings(): string[] {
    const { peclet, pecletAt } = this.monitor;
    const { undershoot = 0, overshoot = 0 } = this.excursions() ?? {};
    const excursions = Object.entries({ undershoots: undershoot, overshoots: overshoot })
      .filter(([, share]) => share > NOTABLE_EXCURSION)
      .map(([verb, share]) => `${verb} by up to ${brief(100 * share, 2)}%`);
    const warnings: string[] = [];
    if (peclet > HIGH_PECLET) {
      const size = Number.isFinite(peclet) ? `reaches ${brief(peclet, 3)}` : "is infinite (there is no diffusion)";
      warnings.push(
        `The cell Péclet number ${size} near ${describePoint(pecletAt, 4)}. Above ${HIGH_PECLET}, fronts can oscillate.`,
      );
    }
    if (excursions.length > 0)
      warnings.push(
        `Concentration ${listed(excursions)} of the range of its initial and boundary values. A finer mesh reduces this.`,
      );
    return warnings;
  }
}
