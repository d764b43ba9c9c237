import type { Problem } from "../../numerics/problem.js";
import { Frame } from "./basis.js";
import { mostModes } from "./learner.js";
import type { Situation } from "./pilot.js";
import { reducedStepWork, reductionWork } from "./work.js";

// The share of the full run's work that may be lost on trying.
const STAKE = 0.15;
// Code is slow until it has been compiled, which a run of a fraction of a second cannot repay.
const FIRST_USE = 4e7;
// The most that one update may stake, and that a reduced step may cost beside a full one.
const UPDATE_STAKE = 0.06;
const DEAREST_STEP = 0.35;
// Checks take about this share of what reduced steps would save.
const CHECKING = 0.15;
const FEWEST_MODES = 3;

/** Whether reduction can pay, in counted work. */
export class Economy {
  /** The work of the whole run at full order, and how much more than its share of that has been done so far. */
  private readonly whole: number;
  private readonly loss: number;

  constructor(
    private readonly problem: Problem,
    private readonly stepCount: number,
    private readonly situation: Situation,
  ) {
    const { step, fullSteps, work, fullWork, stepWork } = situation;
    this.whole = fullWork + (stepCount - fullSteps) * stepWork;
    this.loss = FIRST_USE + work - fullWork - (step - fullSteps) * stepWork;
  }

  private get modes(): number {
    return Math.max(FEWEST_MODES, mostModes(this.situation.knowledge));
  }

  /** The most modes, up to `most`, that are worth having. What has been saved may be spent on them. */
  affordableModes(most: number): number {
    const { problem, situation } = this;
    const stake = UPDATE_STAKE * this.whole + Math.max(0, -this.loss) / 2;
    let modes = FEWEST_MODES - 1;
    while (
      modes < most &&
      this.updateWork(modes + 1) <= stake &&
      reducedStepWork(problem, modes + 1) <= DEAREST_STEP * situation.stepWork
    )
      modes++;
    return Math.min(modes, most);
  }

  /** How many reduced steps repay an update. */
  breakEven(): number {
    const saving = (1 - CHECKING) * this.situation.stepWork - reducedStepWork(this.problem, this.modes);
    return saving > 0 ? this.updateWork(this.modes) / saving : Infinity;
  }

  /** The POD of so many snapshots, in full steps. */
  learningSteps(snapshots: number): number {
    const work = this.problem.fields.reduce(
      (sum, { weights }) => sum + Frame.work(weights.length, this.modes, snapshots),
      0,
    );
    return work / this.situation.stepWork;
  }

  /** Whether an update after `step` could pay, and could be afforded if it did not. */
  allowsUpdate(step: number): boolean {
    const isAffordable = this.loss + this.updateWork(this.modes) <= STAKE * this.whole;
    return (
      isAffordable && this.stepCount - step > this.breakEven() && this.affordableModes(FEWEST_MODES) === FEWEST_MODES
    );
  }

  private updateWork(modes: number): number {
    return reductionWork(this.problem, modes, this.situation.knowledge.examples.length);
  }
}
