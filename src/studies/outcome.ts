import { spreadSteps } from "../../numerics/solve/steps.js";
import { KeptStates } from "../execution/kept-states.js";
import type { Observer } from "../execution/run.js";
import type { Setup } from "../model/setup.js";
import { BudgetRecorder } from "./budget-recorder.js";
import type { Comparison } from "./comparison.js";
import { Health } from "./health.js";
import type { Solution } from "./results.js";
import type { Trained } from "./trained.js";

const REPORT_FRAMES = 40;

export function frameSteps({ schedule }: Setup): number[] {
  return spreadSteps(schedule.times.length, REPORT_FRAMES);
}

/** What is recorded of a run's nodal states. */
export class Recording {
  readonly budget: BudgetRecorder;
  readonly health: Health;
  readonly frames: KeptStates;

  constructor(setup: Setup, keepsFrames: boolean) {
    this.budget = new BudgetRecorder(setup);
    this.health = new Health(setup);
    this.frames = new KeptStates(keepsFrames ? frameSteps(setup) : []);
  }

  observers(): Observer[] {
    return [this.budget, this.health, this.frames];
  }
}

export interface TimedSolution {
  readonly solution: Solution;
  readonly seconds: number;
}

/** All that a command has found, whole or not. The summary, the tables and the report are each made from it. */
export interface Outcome {
  readonly setup: Setup;
  readonly full?: TimedSolution;
  readonly reduced?: TimedSolution;
  /** Of the full model when it ran, or else of the surrogate. */
  readonly recording?: Recording;
  readonly trained?: Trained;
  /** Whether this command trained it, and so answers for its validation. */
  readonly isNew?: boolean;
  readonly comparison?: Comparison;
  /** By field, the NRMSE as judged without the full model. */
  readonly estimate?: Readonly<Record<string, number>>;
  /** A SolveError, or the reason for an abort. */
  readonly failure?: unknown;
  readonly warnings: readonly string[];
}
