import { isLinear } from "../../numerics/problem.js";
import { randomShares } from "../../numerics/random.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import { calibrate } from "../../rom/calibration.js";
import { modesInUse } from "../../rom/kinds.js";
import { spreadOut } from "../../rom/places.js";
import { Responses } from "../../rom/responses.js";
import { type Projected, Sizing } from "../../rom/sizing.js";
import { Training } from "../../rom/training.js";
import { type FullRun, type Task, Trial } from "../../rom/trial.js";
import { InputError } from "../errors.js";
import { KeptStates } from "../execution/kept-states.js";
import { pause } from "../execution/progress.js";
import { valuesAt } from "../model/scenario.js";
import { type Setup, select } from "../model/setup.js";
import { counted, listed } from "../wording.js";
import { trainNeural } from "./neural-training.js";
import { trainOverRanges } from "./range-training.js";
import { runResponses } from "./response-runs.js";
import type { RunOptions } from "./results.js";
import { taskOf } from "./runs.js";
import { modeCounts, type Trained } from "./trained.js";
import type { RunCosts } from "./training-runs.js";

const REFERENCE_BYTES = 128 * 2 ** 20;
const FEWEST_REFERENCE_STATES = 20;
// A schedule is a sum of steps, whose errors can add up, so the response to one step is held this much tighter.
const SCHEDULE_MARGIN = 10;
const MOST_SNAPSHOT_BYTES = 2 ** 31;
const LIFTING_SCENARIOS = 24;

/** Whether the ranges call for runs of their own. A Galerkin surrogate of a linear model superposes its rates. */
export function needsScenarios({ varied, shaping, model, reduction }: Setup): boolean {
  return varied.some(({ name }) => reduction.method === "neural" || shaping.has(name) || !isLinear(model.problem));
}

/** The model's own scenario, and enough others to span what the ranges do to fixed and initial values. */
export function liftingScenarios(setup: Setup): (() => void)[] {
  if (!needsScenarios(setup)) return [];
  const others = spreadOut(LIFTING_SCENARIOS, setup.varied.length, randomShares(0)).map((place) =>
    valuesAt(setup.varied, place),
  );
  return [setup.values, ...others].map((values) => () => setup.scenario.select(values));
}

/** Collects from a full run the states that training needs, and then builds the surrogate. */
export class Trainer {
  /** The snapshots, and if errors are to be measured, as much of the rest of the run as is cheap to keep. */
  readonly kept: KeptStates;
  /** How many steps the full run must take for training's sake. */
  readonly steps: number;
  private readonly snapshotSteps: readonly number[];
  private readonly task: Task;

  constructor(
    private readonly setup: Setup,
    keepsReference: boolean,
  ) {
    const { model, schedule, reduction } = setup;
    const snapshotSteps = needsScenarios(setup) ? reduction.scenarioSteps : reduction.snapshotSteps;
    const total = schedule.times.length;
    const stateBytes = model.problem.initial.byteLength;
    if (snapshotSteps.length * stateBytes > MOST_SNAPSHOT_BYTES) {
      const cause = `${snapshotSteps.length} snapshots of this mesh are more than the limit of 2 GiB`;
      throw new InputError([
        { file: setup.definition.file, setting: "reduction.snapshots", cause, remedy: 'Lengthen "every".' },
      ]);
    }
    const affordable = Math.max(FEWEST_REFERENCE_STATES, Math.floor(REFERENCE_BYTES / stateBytes));
    this.kept = new KeptStates([...snapshotSteps, ...(keepsReference ? spreadSteps(total, affordable, 2) : [])]);
    this.steps = reduction.truncations ? snapshotSteps[snapshotSteps.length - 1] + 1 : total;
    this.snapshotSteps = snapshotSteps;
    this.task = taskOf(setup);
  }

  /** `fullSeconds` is what the full run's first `steps` took. Further runs are kept in the folder `store`. */
  async train(fullSeconds: number, options: RunOptions, store?: string): Promise<Trained> {
    const start = performance.now();
    const { setup, kept, task, snapshotSteps } = this;
    const own = { select: () => select(setup), initial: kept.initial, states: kept.states };
    const snapshots = { ...own, states: new Map([...kept.states].filter(([step]) => snapshotSteps.includes(step))) };
    await pause(options, { stage: "training", done: 0, total: 1 });
    own.select();
    const {
      fullSeconds: more,
      waitedSeconds,
      ...found
    } = setup.reduction.method === "neural"
      ? await trainNeural(setup, { snapshots, reference: own, scenarios: liftingScenarios(setup) }, options, store)
      : await this.trainGalerkin(own, snapshots, options, store);
    return {
      ...found,
      setup,
      until: task.times[snapshotSteps[snapshotSteps.length - 1]],
      seconds: fullSeconds + more + (performance.now() - start) / 1000 - waitedSeconds,
    };
  }

  private async trainGalerkin(
    own: FullRun,
    snapshots: FullRun,
    options: RunOptions,
    store: string | undefined,
  ): Promise<Omit<Trained, "setup" | "until" | "seconds"> & RunCosts> {
    const { setup, kept, task } = this;
    const { problem, times } = task;
    const training = new Training(problem, kept.initial, {
      times,
      tolerance: setup.reduction.tolerance,
      scenarios: liftingScenarios(setup),
    });
    for (const [step, state] of snapshots.states) training.add(state, times[step], own.select);

    const responses = new Responses(problem, times, setup.solver);
    const costs = await runResponses(setup, responses, options);
    own.select();
    for (const snapshot of responses.snapshots(kept.initial)) training.add(snapshot);

    const found = needsScenarios(setup)
      ? await trainOverRanges(setup, task, training, snapshots, options, store)
      : { ...(await this.fitOneRun(training, own, responses, options)), fullSeconds: 0, waitedSeconds: 0 };
    return {
      ...found,
      fullSeconds: found.fullSeconds + costs.fullSeconds,
      waitedSeconds: found.waitedSeconds + costs.waitedSeconds,
      singularValues: training.singularValues(),
      snapshots: training.count,
    };
  }

  private async fitOneRun(
    training: Training,
    run: FullRun,
    responses: Responses,
    options: RunOptions,
  ): Promise<Pick<Trained, "reduction" | "calibration" | "fullRuns">> {
    const { truncations, tolerance = 0 } = this.setup.reduction;
    const errorOf = async (candidate: Projected): Promise<number> => {
      const modes = modesInUse(candidate).join(" + ");
      await pause(options, { stage: `trying ${modes} modes`, done: 0, total: 1 });
      return Math.max(
        ...new Trial(this.task, candidate).errors(run),
        candidate.kind === "galerkin" ? SCHEDULE_MARGIN * responses.largestError(candidate) : 0,
      );
    };
    const smallest = async (): Promise<Projected> => {
      const sizing = new Sizing(training, tolerance);
      const tried = await sizing.meet(tolerance, errorOf);
      return tried.error <= tolerance ? sizing.trim(tried, tolerance, errorOf) : tried.reduction;
    };
    const reduction = truncations
      ? training.reduceTo(training.counts((field) => truncations[field]))
      : await smallest();
    // The error over a part of the run says nothing of the gap over the whole.
    const trial = run.states.has(this.task.times.length - 1) ? new Trial(this.task, reduction) : undefined;
    const pairs = trial ? [{ errors: trial.errors(run), gaps: trial.gaps(run.select) }] : [];
    return {
      reduction,
      calibration: calibrate(pairs, this.task.problem.fields.length),
      fullRuns: 1 + responses.inputs.length,
    };
  }
}

export function trainingWarnings(trained: Trained): string[] {
  const { reduction, parameters, varied } = trained.setup;
  const warnings = Object.entries(modeCounts(trained)).flatMap(([field, count], index) => {
    const { modes = 0, energy } = reduction.truncations?.[index] ?? {};
    if (count >= modes || energy !== undefined) return [];
    return `The snapshots of ${field} hold only ${counted(count, "independent mode")}, not the ${modes} asked for.`;
  });
  const fixed = parameters.filter(
    ({ name, range, value }) => range && typeof value === "number" && !varied.some((each) => each.name === name),
  );
  if (fixed.length > 0) {
    const names = listed(fixed.map(({ name }) => name));
    warnings.push(
      `Training uses the value of ${names}, not the range: a surrogate cannot vary all the settings that depend on it.`,
    );
  }
  return warnings;
}
