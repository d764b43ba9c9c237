import type { SolverCounts } from "../../numerics/solve/settings.js";
import type { StepListener, Stepper } from "../../numerics/solve/stepper.js";
import type { Seed } from "./learner.js";
import { AdaptiveLoop } from "./loop.js";
import type { AdaptivePlan, AdaptiveTask } from "./plan.js";
import type { Checkpoint } from "./record.js";

/** What a run starts from, if not from nothing at time 0. */
export interface Origin {
  readonly seed?: Seed;
  readonly checkpoint?: Checkpoint;
}

/** An adaptive run as a stepper of nodal states. It must be advanced to each of the task's times in turn. */
export class AdaptiveStepper implements Stepper {
  readonly outputCount: number;
  private running: { loop: AdaptiveLoop; steps: Generator<void> } | undefined;

  constructor(
    private readonly task: AdaptiveTask,
    private readonly plan: AdaptivePlan,
    private readonly origin: Origin = {},
  ) {
    this.outputCount = task.problem.outputs?.length ?? 0;
  }

  /** Undefined before the start, and if that failed. */
  get loop(): AdaptiveLoop | undefined {
    return this.running?.loop;
  }

  /** At reduced order it is rebuilt on each call, in a buffer that the next one overwrites. */
  get state(): Float64Array {
    const { loop } = this;
    return loop ? (loop.reduced?.view(loop.coefficients) ?? loop.full.stepper.state) : this.task.problem.initial;
  }

  /** Those of the full steps. */
  get counts(): SolverCounts {
    return this.loop?.full.stepper.counts ?? { iterations: 0, factorizations: 0, halvings: 0 };
  }

  start(listener?: StepListener): void {
    const loop = new AdaptiveLoop(this.task, this.plan, listener, this.origin.checkpoint);
    loop.begin(this.origin.seed);
    this.running = { loop, steps: loop.steps() };
  }

  advanceTo(): void {
    this.running?.steps.next();
  }

  observe(out: Float64Array): void {
    const { loop } = this;
    if (loop?.reduced) loop.reduced.system.observe(loop.coefficients, out);
    else loop?.full.stepper.observe(out);
  }
}
