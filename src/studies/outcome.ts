import { spreadSteps } from "../../numerics/solve/steps.js";
import { KeptStates } from "../execution/kept-states.js";
import type { Observer } from "../execution/run.js";
import type { Setup } from "../model/setup.js";
import type { Course } from "./adaptive-run.js";
import { BudgetRecorder } from "./budget-recorder.js";
import type { Lockstep } from "./comparison.js";
import { Health } from "./health.js";
import type { Solution } from "./results.js";
import type { Trained } from "./trained.js";

// A report has no room for many frames of a very large mesh, so no more than these values are kept.
const [FEWEST_FRAMES, MOST_FRAMES, MOST_VALUES] = [4, 40, 1e7];

export function frameSteps({ schedule, model }: Setup): number[] {
  const affordable = Math.floor(MOST_VALUES / model.problem.initial.length);
  return spreadSteps(schedule.times.length, Math.max(FEWEST_FRAMES, Math.min(MOST_FRAMES, affordable)));
}

/** What is recorded of a run's nodal states. */
export class Recording {
  readonly budget: BudgetRecorder;
  readonly health: Health;
  readonly frames: KeptStates;

  /** Of some `steps` alone. `kept` must hold the states before and after each. */
  static ofSamples(setup: Setup, { initial, states }: KeptStates, steps: readonly number[]): Recording {
    const recording = new Recording(setup, true, steps);
    const { times } = setup.schedule;
    recording.frames.start(initial);
    for (const step of steps) {
      const state = states.get(step) ?? initial;
      recording.budget.start(states.get(step - 1) ?? initial);
      recording.budget.substep(state, times[step], { end: times[step] - (times[step - 1] ?? 0), start: 0, carry: 0 });
      for (const observer of recording.observers()) observer.step?.(step, state);
    }
    return recording;
  }

  constructor(
    setup: Setup,
    keepsFrames: boolean,
    /** The steps that it has seen, if not all. */
    readonly sampled?: readonly number[],
  ) {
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
  readonly comparison?: Lockstep;
  /** Of an adaptive run, whose solution is `reduced`. */
  readonly course?: Course;
  /** By field, the NRMSE as judged without the full model. */
  readonly estimate?: Readonly<Record<string, number>>;
  /** A SolveError, or the reason for an abort. */
  readonly failure?: unknown;
  readonly warnings: readonly string[];
}
