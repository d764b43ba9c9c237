import type { SolverCounts } from "../../numerics/solve/settings.js";
import type { StepListener, Stepper } from "../../numerics/solve/stepper.js";
import type { System } from "../../numerics/system.js";
import { checkedSteps } from "../estimate.js";
import { FieldRanges } from "../field-ranges.js";
import { liftingWriter, reducedOutputs } from "../reduced-system.js";
import type { Task } from "../trial.js";
import { coefficientStarts } from "../trial-space.js";
import { type NeuralReduction, Predictor } from "./reduction.js";

/** Reads each state from the networks, and sets the lifting from the fixed values. Nothing is solved. */
export class NeuralStepper implements Stepper {
  readonly state: Float64Array;
  readonly counts: SolverCounts = { iterations: 0, factorizations: 0, halvings: 0 };
  readonly outputCount: number;
  private readonly predictor: Predictor;
  private readonly lift: System["impose"];
  private readonly read: System["observe"];
  private place: readonly number[] = [];
  private time = 0;
  private listener: StepListener | undefined;

  constructor(
    private readonly task: Task,
    reduction: NeuralReduction,
  ) {
    const { space } = reduction;
    this.state = new Float64Array(coefficientStarts(space)[space.fields.length]);
    this.outputCount = task.problem.outputs?.length ?? 0;
    this.predictor = new Predictor(reduction);
    this.lift = liftingWriter(task.problem, space);
    this.read = reducedOutputs(task.problem, space);
  }

  start(listener?: StepListener): void {
    this.listener = listener;
    this.place = this.task.place?.() ?? [];
    this.moveTo(0);
  }

  advanceTo(time: number): void {
    const length = this.task.settings.scheme === "steady" ? 1 : time - this.time;
    this.moveTo(time);
    this.listener?.(this.state, time, { end: length, start: 0, carry: 0 });
  }

  observe(out: Float64Array): void {
    this.read(this.state, out);
  }

  private moveTo(time: number): void {
    this.time = time;
    this.predictor.predict(this.place, time, this.state);
    this.lift(this.state, time);
  }
}

/** The networks' doubts as an NRMSE. They cannot see what all the networks get wrong alike. */
export class SpreadEstimator {
  readonly steps: readonly number[];
  private readonly predictor: Predictor;
  private readonly ranges: FieldRanges;
  private readonly stepper: NeuralStepper;

  constructor(
    private readonly task: Task,
    reduction: NeuralReduction,
  ) {
    this.steps = checkedSteps(task.times.length);
    this.predictor = new Predictor(reduction);
    this.ranges = new FieldRanges(task.problem.fields, reduction.space);
    this.stepper = new NeuralStepper({ ...task, problem: { ...task.problem, outputs: [] } }, reduction);
  }

  gaps(states: readonly Float64Array[]): number[] {
    const times = this.steps.map((step) => this.task.times[step]);
    this.stepper.start();
    const ranges = this.ranges.over([this.stepper.state, ...states]);
    return this.predictor.doubts(this.task.place?.() ?? [], times).map((doubt, field) => doubt / ranges[field]);
  }
}
