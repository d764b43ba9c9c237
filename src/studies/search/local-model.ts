import { bisectLeft } from "d3-array";
import { range } from "../../../numerics/index-lists.js";
import { spreadSteps } from "../../../numerics/solve/steps.js";
import { modesInUse } from "../../../rom/kinds.js";
import { Sizing } from "../../../rom/sizing.js";
import { relativeSize, tangents } from "../../../rom/tangents.js";
import { Training } from "../../../rom/training.js";
import { type FullRun, type Task, Trial } from "../../../rom/trial.js";
import type { Selector } from "../../../rom/trial-space.js";
import { type Control, pause } from "../../execution/progress.js";
import { placeOf, type Ranged, type Values, valuesAt } from "../../model/scenario.js";
import { inScenario, type Setup } from "../../model/setup.js";
import { ReducedRun, taskOf } from "../runs.js";
import type { Trained } from "../trained.js";
import { liftingScenarios } from "../trainer.js";
import type { FullRuns, Observe, Observed } from "./full-runs.js";

const DEFAULT_TOLERANCE = 1e-3;
const SNAPSHOTS = 40;
// Besides the centre. Older runs lie far off, and would only cost modes.
const REMEMBERED_RUNS = 2;
// In shares of a range: the move that gives a tangent, and that at which sampled cells are shown the parameter.
const [NUDGE, SHOWN_MOVE] = [1e-4, 0.15];
// Each tangent is scaled to this share of a field, so that the basis holds weak parameters as well as strong ones.
const TANGENT_SIZE = 0.05;
const [FEWEST_TANGENT_TIMES, MOST_TANGENT_TIMES, TANGENT_SNAPSHOTS] = [3, 12, 160];
// The correction at the centre takes out most of the surrogate's error, so it may miss its tolerance by this factor.
const LENIENCE = 3;
const SHARPENING = 3;
const PAUSE_MILLISECONDS = 50;

/** A full run, which the surrogate can learn. */
export interface Visit extends FullRun {
  readonly values: Values;
  readonly observed: Observed;
}

export interface LocalSettings {
  /** It serves the first centre. */
  readonly given?: Trained;
  /** In which several surrogates count their runs. */
  readonly tally?: { count: number };
  /** The last time that matters. What the surrogate observes after it is meaningless. */
  readonly until?: number;
}

interface Snapshot {
  readonly state: Float64Array;
  readonly time: number;
  readonly select: Selector;
}

/**
 * A surrogate for the neighbourhood of one full run, its centre. Its basis holds that run, its tangents along each of the
 * `parameters`, and the latest other runs. Its observations are shifted, so that at the centre they are the full model's.
 */
export class LocalModel {
  /** Of the present surrogate, per field. */
  modes: readonly number[] = [];
  private readonly task: Task;
  private readonly tally: { count: number };
  private given: Trained | undefined;
  private tolerance: number;
  private visits: Visit[] = [];
  private centre: { visit: Visit; tangents: Snapshot[] } | undefined;
  private surrogate: { setup: Setup; run: ReducedRun } | undefined;
  private shifts: Observed = [];
  private lastPause = 0;

  constructor(
    private readonly setup: Setup,
    private readonly parameters: readonly Ranged[],
    private readonly runs: FullRuns,
    private readonly control: Control,
    { given, tally = { count: 0 }, until = Infinity }: LocalSettings = {},
  ) {
    const task = taskOf(setup);
    this.task = { ...task, times: task.times.subarray(0, bisectLeft(task.times, until) + 1) };
    [this.given, this.tally] = [given, tally];
    this.tolerance = setup.reduction.tolerance ?? DEFAULT_TOLERANCE;
  }

  /** Reduced runs so far. */
  get count(): number {
    return this.tally.count;
  }

  /** Runs the full model. Where that fails, `runs.lastError` says why. */
  async visit(values: Values): Promise<Visit | undefined> {
    const steps = spreadSteps(this.task.times.length, SNAPSHOTS, 2);
    await pause(this.control, { stage: `full run ${this.runs.count + 1}`, done: 0, total: 1 });
    const { states, observations, error } = await this.runs.run(values, steps);
    if (error) return undefined;
    return {
      values,
      observed: observations,
      select: () => this.setup.scenario.select(values),
      initial: states[0],
      states: new Map(steps.map((step, i) => [step, states[i + 1]])),
    };
  }

  /** Makes later surrogates more accurate. */
  sharpen(): void {
    this.tolerance /= SHARPENING;
  }

  /** Builds the surrogate anew about `centre`, with the lesson of some `others`. */
  async centreOn(centre: Visit, others: readonly Visit[] = []): Promise<void> {
    const earlier = this.visits.filter((visit) => visit !== centre && !others.includes(visit));
    const learnt = [...earlier, ...others].slice(-Math.max(REMEMBERED_RUNS, others.length));
    this.visits = [...learnt, centre];
    const { setup, reduction } = this.given ?? { setup: this.setup, reduction: await this.train(centre) };
    this.given = undefined;
    this.modes = modesInUse(reduction);
    this.surrogate = { setup, run: new ReducedRun(setup, reduction) };
    this.shifts = centre.observed.map((series) => series.map(() => 0));
    const own = this.predict(centre.values);
    // An isochlor that one of the two lacks is left as it is.
    if (own) this.shifts = centre.observed.map((series, k) => series.map((value, i) => value - own[k][i] || 0));
  }

  readonly observe: Observe = async (scenarios) => {
    const results: (Observed | undefined)[] = [];
    for (const values of scenarios) {
      if (performance.now() - this.lastPause > PAUSE_MILLISECONDS) {
        await pause(this.control, { stage: "surrogate runs", done: results.length, total: scenarios.length });
        this.lastPause = performance.now();
      }
      results.push(this.predict(values));
    }
    return results;
  };

  private predict(values: Values): Observed | undefined {
    if (!this.surrogate) throw new Error("The surrogate has no centre");
    const { setup, run } = this.surrogate;
    this.tally.count++;
    run.setup = inScenario(setup, { ...setup.values, ...values });
    run.start();
    if (!run.advance(this.task.times.length)) return undefined;
    return run.observations.map((series, k) => series.map((value, i) => value + this.shifts[k][i]));
  }

  private async train(centre: Visit): Promise<Trained["reduction"]> {
    const { setup, task, tolerance } = this;
    const { problem, times } = task;
    if (this.centre?.visit !== centre) this.centre = { visit: centre, tangents: await this.tangentsAt(centre) };
    centre.select();
    const scenarios = [centre.select, ...liftingScenarios(setup)];
    const training = new Training(problem, centre.initial, { times, tolerance, scenarios });
    for (const { initial, states, select } of this.visits) {
      if (task.settings.scheme !== "steady") training.add(initial, 0, select);
      for (const [step, state] of states) training.add(state, times[step], select);
    }
    for (const { state, time, select } of this.centre.tangents) training.add(state, time, select);
    const { reduction } = await new Sizing(training, tolerance).meet(LENIENCE * tolerance, async (candidate) => {
      await pause(this.control, { stage: `trying ${modesInUse(candidate).join(" + ")} modes`, done: 0, total: 1 });
      return Math.max(...new Trial(task, candidate).errors(centre));
    });
    return reduction;
  }

  private async tangentsAt(centre: Visit): Promise<Snapshot[]> {
    const { setup, task, parameters } = this;
    centre.select();
    const place = placeOf(parameters, setup.scenario.values());
    const moved = (axis: number, move: number): Selector => {
      const values = valuesAt(parameters, place.with(axis, place[axis] + (place[axis] > 0.5 ? -move : move)));
      return () => setup.scenario.select({ ...centre.values, ...values });
    };
    const kept = [...centre.states.keys()];
    const affordable = Math.round(TANGENT_SNAPSHOTS / parameters.length);
    const count = Math.max(FEWEST_TANGENT_TIMES, Math.min(MOST_TANGENT_TIMES, affordable));
    const steps = spreadSteps(kept.length, count).map((index) => kept[index]);
    const axes = [...range(0, parameters.length)];
    const found: { step: number; changes: Float64Array[] }[] = [];
    for (const tangent of tangents(
      task,
      centre,
      axes.map((axis) => moved(axis, NUDGE)),
      steps,
    )) {
      await pause(this.control, { stage: "tangents", done: found.push(tangent), total: steps.length });
    }
    return axes.flatMap((axis) => {
      const size = Math.max(...found.map(({ changes }) => relativeSize(task.problem, changes[axis])));
      // A change that is mere round-off must not be magnified.
      const stretch = Math.min(TANGENT_SIZE / size, 1 / NUDGE ** 2);
      const select = moved(axis, SHOWN_MOVE);
      return (size > 0 ? found : []).map(({ step, changes }) => ({
        state: (centre.states.get(step) ?? centre.initial).map((value, i) => value + stretch * changes[axis][i]),
        time: task.times[step],
        select,
      }));
    });
  }
}
