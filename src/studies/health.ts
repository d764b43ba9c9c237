import { nodePoint } from "../../fullorder/mesh/mesh.js";
import { type Excursions, OscillationMonitor } from "../../fullorder/oscillation-monitor.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import type { Tape } from "../../numerics/tape.js";
import type { Observer } from "../execution/run.js";
import type { Setup } from "../model/setup.js";
import { describePoint } from "../model/site.js";
import { brief, counted, listed } from "../wording.js";

const FLUX_SAMPLES = 20;
// Voss's guideline for Galerkin transport: cells no longer than four dispersion lengths.
const HIGH_PECLET = 4;
const NOTABLE_EXCURSION = 0.01;

/** Watches a run for the signs of too coarse a mesh, and for an aquifer that runs dry. */
export class Health implements Observer {
  private readonly monitor: OscillationMonitor;
  private readonly fluxSteps: ReadonlySet<number>;
  private readonly dry: Set<number> = new Set();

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
    const time = schedule.times[index];
    for (const [site, bottom] of model.waterTable?.bottom.entries() ?? []) if (state[site] < bottom) this.dry.add(site);
    if (!model.unknowns.has("concentration")) return;
    this.monitor.addStep(state, time);
    if (this.fluxSteps.has(index)) this.monitor.addFluxes(model.darcyFlux(state, time));
  }

  replay(tape: Tape): void {
    this.monitor.replay(tape);
    const dry = [...this.dry];
    for (let i = 0, count = tape.number(dry.length); i < count; i++) this.dry.add(tape.number(dry[i]));
  }

  warnings(): string[] {
    const { peclet, pecletAt } = this.monitor;
    const { undershoot = 0, overshoot = 0 } = this.excursions() ?? {};
    const excursions = Object.entries({ undershoots: undershoot, overshoots: overshoot })
      .filter(([, share]) => share > NOTABLE_EXCURSION)
      .map(([verb, share]) => `${verb} by up to ${brief(100 * share, 2)}%`);
    const warnings = this.dryWarnings();
    if (peclet > HIGH_PECLET && !this.setup.model.aquifer.isStabilized) {
      const size = Number.isFinite(peclet) ? `reaches ${brief(peclet, 3)}` : "is infinite (there is no diffusion)";
      warnings.push(
        `The cell Péclet number ${size} near ${describePoint(this.setup.site.mesh, pecletAt, 5)}. Above ${HIGH_PECLET}, fronts can oscillate: refine the mesh, or set solver.stabilization.`,
      );
    }
    if (excursions.length > 0)
      warnings.push(
        `${this.setup.model.aquifer.heat ? "Temperature" : "Concentration"} ${listed(excursions)} of the range of its initial and boundary values. A finer mesh reduces this.`,
      );
    return warnings;
  }

  private dryWarnings(): string[] {
    const { aquifer, unknowns } = this.setup.model;
    const firstWell = aquifer.grid.positions.x.length;
    const sites = [...this.dry].filter((site) => site < firstWell);
    const warnings = aquifer.wells
      .filter((_, well) => this.dry.has(firstWell + well))
      .map(({ name }) => `Well ${name} runs dry: the aquifer cannot give it that rate, and its head has no meaning.`);
    if (sites.length === 0) return warnings;
    const first = describePoint(aquifer.grid.mesh, nodePoint(unknowns.positions, sites[0]));
    return [
      `The water table falls below the base at ${counted(sites.length, "node")}, first at ${first}.`,
      ...warnings,
    ];
  }
}
