import { anyModel } from "../../fullorder/any-model.js";
import { withSeparatedForcings } from "../../fullorder/separation.js";
import { type Problem, presentTerms } from "../../numerics/problem.js";
import type { AdaptiveLoop } from "../../rom/adaptive/loop.js";
import { isSteered, usesCoarseModel } from "../../rom/adaptive/plan.js";
import { fullStretches, type Log } from "../../rom/adaptive/record.js";
import { AdaptiveStepper, type Origin } from "../../rom/adaptive/stepper.js";
import { Run } from "../execution/run.js";
import { coarseTask } from "../model/coarse-model.js";
import { type Setup, select } from "../model/setup.js";
import { brief, withUnit } from "../wording.js";
import { taskOf } from "./runs.js";

// A run that ends with this share of its steps at full order has given up, and must say so.
const GIVEN_UP = 1 / 3;

/** How an adaptive run went. */
export interface Course {
  readonly log: Log;
  /** From one count of steps to another. */
  readonly stretches: readonly { readonly from: number; readonly to: number }[];
  /** The returns to the full model, and all the steps that it took. */
  readonly updates: number;
  readonly fullSteps: number;
  /** Per field: the modes at the end, the range, and the largest estimated NRMSE. */
  readonly modes: readonly number[];
  readonly ranges: readonly number[];
  readonly estimate: readonly number[];
}

/** An adaptive run, whose time includes all that it needs beyond the model itself. */
export class AdaptiveRun extends Run {
  private readonly adaptive: AdaptiveStepper;
  private readonly preparation: number;

  constructor(
    readonly setup: Setup,
    origin: Origin,
  ) {
    const start = performance.now();
    select(setup);
    const coarse = usesCoarseModel(setup.adaptive.indicator) ? coarseTask(setup) : undefined;
    const task = {
      ...taskOf(setup),
      problem: present(setup.model.problem),
      separated: separatedProblem(setup),
      coarse,
    };
    const stepper = new AdaptiveStepper(task, setup.adaptive, origin);
    super(stepper, task.times, () => select(setup));
    this.adaptive = stepper;
    this.preparation = (performance.now() - start) / 1000;
  }

  /** Undefined if the run could not start. */
  get loop(): AdaptiveLoop | undefined {
    return this.adaptive.loop;
  }

  override start(): void {
    super.start();
    this.seconds += this.preparation;
  }

  expanded(): Float64Array {
    return this.state;
  }

  course(): Course {
    const { loop, steps, setup } = this;
    const log = loop?.log ?? { checks: [], estimates: [], switches: [] };
    const ranges = loop?.gauge.ranges() ?? setup.model.problem.fields.map(({ scale }) => scale);
    const stretches = fullStretches(log, steps);
    return {
      log,
      stretches,
      updates: log.switches.filter(({ modes }, index) => !modes && index > 0).length,
      fullSteps: stretches.reduce((sum, { from, to }) => sum + to - from, 0),
      modes: log.switches.findLast(({ modes }) => modes)?.modes ?? ranges.map(() => 0),
      ranges,
      estimate: ranges.map((range, field) =>
        log.estimates.reduce((most, { errors }) => Math.max(most, errors[field] / range), 0),
      ),
    };
  }
}

function present(problem: Problem): Problem {
  return { ...problem, terms: presentTerms(problem) };
}

function separatedProblem({ model, schedule }: Setup): Problem | undefined {
  const aquifer = withSeparatedForcings(model.aquifer, schedule.times);
  return aquifer && present(anyModel(aquifer, () => model.problem.outputs ?? []).problem);
}

/** What a run that has reached its end must say of itself. */
export function courseWarnings(
  { adaptive, schedule, units }: Setup,
  { stretches, fullSteps, estimate }: Course,
): string[] {
  const { times } = schedule;
  const last = stretches.at(-1);
  const warnings: string[] = [];
  if (last?.to === times.length && fullSteps > GIVEN_UP * times.length) {
    const since = last.from === 0 ? "throughout" : `from time ${withUnit(times[last.from - 1], units.time ?? "")} on`;
    warnings.push(
      isSteered(adaptive)
        ? `Reduction could not pay at this tolerance, so the run carried on at full order ${since}.`
        : `The run was at full order ${since}. Raise adaptive.threshold, or shorten the warm-up and the window.`,
    );
  }
  const largest = Math.max(...estimate);
  if (adaptive.tolerance !== undefined && !(largest <= adaptive.tolerance))
    warnings.push(`The estimated NRMSE, ${brief(largest, 2)}, exceeds the tolerance of ${brief(adaptive.tolerance)}.`);
  return warnings;
}
