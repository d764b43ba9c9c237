import { latinHypercube, randomShares } from "../../../numerics/random.js";
import { calibrate, estimatesOf } from "../../../rom/calibration.js";
import { type Found, greedySearch } from "../../../rom/greedy.js";
import { modesInUse } from "../../../rom/kinds.js";
import { type Place, spreadOut } from "../../../rom/places.js";
import { type Projected, Sizing } from "../../../rom/sizing.js";
import { Training } from "../../../rom/training.js";
import { type FullRun, type Task, Trial } from "../../../rom/trial.js";
import { pause } from "../../execution/progress.js";
import type { EnsemblePlan } from "../../model/ensemble/plan.js";
import type { Setup } from "../../model/setup.js";
import type { RunOptions } from "../results.js";
import { taskOf } from "../runs.js";
import type { FullRuns } from "../search/full-runs.js";
import type { Trained } from "../trained.js";
import { liftingScenarios } from "../trainer.js";
import { type Lesson, lessonOf, lessonSteps, runIn, type Spread, spreadOf } from "./lessons.js";
import { imitations, trainNetwork } from "./other-surrogates.js";

/** The most runs that one rebuild learns, and that are under way with all their snapshots. */
export const MOST_LESSONS = 8;
// Each rebuild waits for twice as many full members as the one before, so that their number grows only slowly.
const FIRST_BATCH = 4;
// Modes enough to quiet the estimate can double the cost of every member, and a full run costs about a hundred members.
// So they are added only if more than this share is in doubt.
const RARE_DOUBT = 0.015;
const MOST_SNAPSHOT_BYTES = 2 ** 30;
const [JUDGED_RUNS, UNSEEN_RUNS] = [12, 3];
// On the runs that it has learnt, the error and the estimate are held to these shares of the tolerance.
const [ERROR_SHARE, ESTIMATE_SHARE] = [0.5, 0.7];
// A scale above this belongs to another kind of surrogate, or to one that had not seen such runs.
const LARGEST_SCALE = 1.5;
const CAUTION_PER_MISS = 1.3;
const RETREATS = 3;

/** Trains an ensemble's surrogate where its members lie, and enriches it with those that were run at full order. */
export class Learner {
  /** Without one, every member is a full run. */
  trained: Trained | undefined;
  rebuilds = 0;
  /** The members that have been tried since the last of them. */
  tried = 0;
  /** Of fitting, and of the full runs that served it alone. */
  readonly seconds = { fitting: 0, runs: 0 };
  /** Those of a lesson. */
  readonly steps: readonly number[];
  private readonly task: Task;
  private readonly spread: Spread;
  private readonly next: () => number;
  private school: { training: Training; sizing: Sizing } | undefined;
  private readonly learnt: FullRun[] = [];
  /** A given surrogate's own runs, which stand in for the snapshots that it was made from. */
  private imitated: FullRun[] = [];
  private waiting: { lesson: Lesson; need: number }[] = [];
  private noted = 0;
  private caution = 1;
  private waited = 0;

  constructor(
    private readonly setup: Setup,
    plan: EnsemblePlan,
    private readonly runs: FullRuns,
    private readonly options: RunOptions,
  ) {
    this.task = taskOf(setup);
    this.steps = lessonSteps(setup, plan);
    this.spread = spreadOf(plan);
    this.next = randomShares(setup.definition.seed);
  }

  /** How many more full members it waits for before a rebuild. It is infinite once no more can be learnt. */
  get wanted(): number {
    const bytes = this.learnt.length * this.steps.length * this.task.problem.initial.byteLength;
    if (!this.trained || this.setup.reduction.tolerance === undefined || bytes > MOST_SNAPSHOT_BYTES) return Infinity;
    return Math.max(0, FIRST_BATCH * 2 ** this.rebuilds - this.noted);
  }

  /** It leaves no surrogate if the full model fails in the middle of the ensemble. */
  async train(): Promise<void> {
    const { setup, spread, runs } = this;
    if (setup.reduction.method === "neural") {
      this.trained = await trainNetwork(setup, runs, this.options);
      this.seconds.fitting = (this.trained?.seconds ?? 0) - runs.seconds;
      this.seconds.runs = runs.seconds;
      return;
    }
    await this.timed(async () => {
      const middle = Array(spread.dimension).fill(0.5);
      const [lesson] = await this.runAt([middle], "training runs", 0);
      if (!lesson) return;
      const first = runIn(setup, lesson);
      const { training } = this.open(first);
      this.learn(first);
      let [latest, known]: FullRun[][] = [[], []];
      const { tolerance, truncations } = setup.reduction;
      const found = await greedySearch({ ...this.task, place: () => middle }, training, first, {
        dimension: spread.dimension,
        seed: setup.definition.seed,
        tolerance,
        counts: truncations && (() => training.counts((field) => truncations[field])),
        selector: (place) => () => setup.scenario.select(spread.valuesAt(place)),
        pause: (stage, done, total) => pause(this.options, { stage, done, total }),
        runFull: async (places, stage) => {
          known = [...known, ...latest];
          latest = (await this.runAt(places, stage)).map((each) => (each ? runIn(setup, each) : first));
          return latest;
        },
      });
      // The search has learnt all but its last runs.
      this.learnt.push(...known);
      for (const run of latest) this.learn(run);
      this.trained = this.trainedFrom(found, training);
    });
  }

  /** Of more than a rebuild can learn, those with the greatest `need` are kept. A run that failed has no lesson. */
  note(lesson: Lesson | undefined, need: number): void {
    if (!lesson) return;
    this.noted++;
    this.waiting = [...this.waiting, { lesson, need }].sort((a, b) => b.need - a.need || 0).slice(0, MOST_LESSONS);
  }

  /** For when the estimate has passed a member that the full model did not. */
  distrust(): void {
    this.caution *= CAUTION_PER_MISS;
    this.trained &&= cautious(this.trained, CAUTION_PER_MISS);
  }

  /** Learns the waiting runs. The new surrogate's estimate is scaled on runs that it has not seen. */
  async rebuild(): Promise<void> {
    const { setup, spread, trained: old } = this;
    const lessons = this.waiting.splice(0).map(({ lesson }) => lesson);
    if (!old || lessons.length === 0) return;
    const quiets = this.noted > RARE_DOUBT * this.tried;
    [this.rebuilds, this.noted, this.tried] = [this.rebuilds + 1, 0, 0];
    await this.timed(async () => {
      const { training, sizing } = this.school ?? (await this.openAfter(old, lessons[0]));
      for (const lesson of lessons) this.learn(runIn(setup, lesson));
      const { tolerance = 0, truncations } = setup.reduction;
      const reduction = truncations
        ? training.reduceTo(training.counts((field) => truncations[field]))
        : (await sizing.meet(tolerance, (candidate) => this.judge(candidate, quiets ? old : undefined))).reduction;
      const places = latinHypercube(UNSEEN_RUNS, spread.dimension, this.next);
      const unseen = (await this.runAt(places, "checking runs")).filter((lesson) => lesson !== undefined);
      const trial = new Trial(this.task, reduction);
      const pairs = unseen.map((lesson) => pairOf(trial, runIn(setup, lesson)));
      const calibration = pairs.length > 0 ? calibrate(pairs, old.calibration.length) : old.calibration;
      const rebuilt = cautious(this.trainedFrom({ reduction, calibration }, training), this.caution);
      const compared = [...lessons, ...unseen];
      if (worstOn(compared, rebuilt) <= worstOn(compared, old)) this.trained = rebuilt;
      for (const lesson of unseen) this.learn(runIn(setup, lesson));
    });
  }

  /** It is within the tolerance if the candidate keeps to its shares of that. `scaling` lends its scales to the estimate. */
  private async judge(candidate: Projected, scaling: Trained | undefined): Promise<number> {
    const trial = new Trial(this.task, candidate);
    const judged = [...this.learnt.slice(-JUDGED_RUNS), ...this.imitated];
    let worst = 0;
    for (const [done, run] of judged.entries()) {
      const stage = `trying ${modesInUse(candidate).join(" + ")} modes`;
      await pause(this.options, { stage, done, total: judged.length });
      // An imitation has an error of its own.
      const share = this.imitated.includes(run) ? 1 : ERROR_SHARE;
      const estimates = scaling
        ? trial.gaps(run.select).map((gap, field) => gap * Math.min(LARGEST_SCALE, scaling.calibration[field].scale))
        : [0];
      worst = Math.max(worst, Math.max(...trial.errors(run)) / share, Math.max(...estimates) / ESTIMATE_SHARE);
    }
    return worst;
  }

  private open({ select, initial }: FullRun): NonNullable<Learner["school"]> {
    const { setup, task } = this;
    const { tolerance } = setup.reduction;
    select();
    const scenarios = [select, ...liftingScenarios(setup)];
    const training = new Training(task.problem, initial, { times: task.times, tolerance, scenarios });
    this.school = { training, sizing: new Sizing(training, tolerance ?? 0) };
    return this.school;
  }

  /** Takes over what a surrogate knows whose snapshots are gone. */
  private async openAfter(old: Trained, first: Lesson): Promise<NonNullable<Learner["school"]>> {
    const { setup, spread } = this;
    const school = this.open(runIn(setup, first));
    const places = spreadOut(Math.min(2 * spread.dimension + 12, 48), spread.dimension, this.next);
    const lessons = await imitations(old, places.map(spread.valuesAt), this.steps, setup.reduction, this.options);
    const runs = lessons.map((lesson) => runIn(setup, lesson));
    for (const run of runs) this.add(run);
    this.imitated = runs.slice(0, UNSEEN_RUNS);
    return school;
  }

  private learn(run: FullRun): void {
    this.learnt.push(run);
    this.add(run);
  }

  private add({ initial, states, select }: FullRun): void {
    const { times, settings } = this.task;
    if (settings.scheme !== "steady") this.school?.training.add(initial, 0, select);
    for (const [step, state] of states) this.school?.training.add(state, times[step], select);
  }

  /** Where the full model fails, it is tried nearer to the middle. */
  private async runAt(places: readonly Place[], stage: string, retreats = RETREATS): Promise<(Lesson | undefined)[]> {
    const start = performance.now();
    let done = 0;
    const report = (): void => this.options.onProgress?.({ stage, done: done++, total: places.length });
    const attempt = async (place: Place, left: number): Promise<Lesson | undefined> => {
      const values = this.spread.valuesAt(place);
      const outcome = await this.runs.run(values, this.steps);
      this.seconds.runs += outcome.seconds;
      if (!outcome.error) return lessonOf(values, this.steps, outcome);
      const nearer = place.map((share) => (share + 0.5) / 2);
      return left > 0 ? attempt(nearer, left - 1) : undefined;
    };
    report();
    const lessons = await Promise.all(places.map((place) => attempt(place, retreats).finally(report)));
    this.waited += performance.now() - start;
    return lessons;
  }

  private async timed(work: () => Promise<void>): Promise<void> {
    const start = performance.now() - this.waited;
    await work();
    this.seconds.fitting += (performance.now() - this.waited - start) / 1000;
  }

  private trainedFrom({ reduction, calibration }: Pick<Found, "reduction" | "calibration">, from: Training): Trained {
    const { setup, task, learnt, seconds } = this;
    return {
      setup,
      reduction,
      calibration,
      singularValues: from.singularValues(),
      snapshots: from.count,
      fullRuns: learnt.length,
      until: task.times[task.times.length - 1],
      seconds: seconds.fitting + seconds.runs,
    };
  }
}

function pairOf(trial: Trial, run: FullRun): { errors: number[]; gaps: number[] } {
  return { errors: trial.errors(run), gaps: trial.gaps(run.select) };
}

/** The largest error or estimate. */
function worstOn(lessons: readonly Lesson[], { setup, reduction, calibration }: Trained): number {
  const trial = new Trial(taskOf(setup), reduction);
  const pairs = lessons.map((lesson) => pairOf(trial, runIn(setup, lesson)));
  return Math.max(...pairs.flatMap(({ errors, gaps }) => [...errors, ...estimatesOf(gaps, calibration)]));
}

function cautious(trained: Trained, factor: number): Trained {
  return { ...trained, calibration: trained.calibration.map(({ scale, floor }) => ({ scale: factor * scale, floor })) };
}
