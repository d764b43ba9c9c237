import { latinHypercube, randomShares } from "../numerics/random.js";
import { modesInUse } from "./kinds.js";
import { type Projected, Sizing } from "./sizing.js";
import { FIXED_MISFIT, type Training } from "./training.js";
import { calibrate, type FullRun, type Task, Trial } from "./trial.js";
import type { Selector } from "./trial-space.js";

// On its own runs a surrogate is held to this share of the tolerance, which leaves room for what it has not seen.
const TRAINING_SHARE = 0.6;
const FEW_PARAMETERS = 3;
const CANDIDATES = 24;
const JUDGED_RUNS = 8;
const MOST_ROUNDS = 16;
const MOST_STALLS = 4;

/** A place in the unit cube of the parameters' ranges. */
export type Place = readonly number[];

export interface Search {
  readonly dimension: number;
  readonly seed: number;
  /** Without it, one round only measures the error. */
  readonly tolerance?: number;
  /** The modes per field, where they are not for the search to choose. */
  counts?(): number[];
  selector(place: Place): Selector;
  /** The places of a batch do not depend on each other's results, so they may run side by side. */
  runFull(places: readonly Place[], purpose: string): Promise<FullRun[]>;
  /** Lets the caller show progress, or stop the search by throwing. */
  pause(stage: string, done: number, total: number): Promise<void>;
}

export interface Found {
  readonly reduction: Projected;
  readonly calibration: readonly number[];
  readonly fullRuns: number;
  /** Per field, the largest NRMSE on the last runs, which the surrogate had not seen; and their number. */
  readonly validation: { readonly errors: readonly number[]; readonly runs: number };
}

/**
 * POD-greedy (Haasdonk and Ohlberger 2008). Each round fits a surrogate to the runs so far, and runs the full model
 * where the estimate is worst and at some random places. If the surrogate meets the tolerance on all of those it is
 * done, and otherwise it learns them. Batches have a fixed size, so the result does not depend on the threads.
 */
export async function greedySearch(task: Task, training: Training, first: FullRun, search: Search): Promise<Found> {
  const { dimension, tolerance = Infinity } = search;
  const next = randomShares(search.seed);
  const batch = dimension <= FEW_PARAMETERS ? 2 : 3;
  const learnt: FullRun[] = [first];
  const learn = (run: FullRun): void => {
    learnt.push(run);
    if (task.settings.scheme !== "steady") training.add(run.initial, 0, run.select);
    for (const [step, state] of run.states) training.add(state, task.times[step], run.select);
  };
  for (const run of await search.runFull(
    spreadOut(Math.max(2, 2 * Math.min(dimension, 8)), dimension, next),
    "training runs",
  ))
    learn(run);

  const sizing = new Sizing(training, tolerance);
  let best: Found | undefined;
  for (let round = 1, stalls = 0; ; round++) {
    const judged = learnt.slice(-JUDGED_RUNS);
    const errorOf = async (candidate: Projected): Promise<number> => {
      const trial = new Trial(task, candidate);
      const modes = modesInUse(candidate).join(" + ");
      return Math.max(...(await each(judged, `trying ${modes} modes`, search, (run) => trial.errors(run))).flat());
    };
    const reduction = search.counts
      ? training.reduce(search.counts(), FIXED_MISFIT)
      : (await sizing.meet(TRAINING_SHARE * tolerance, errorOf)).reduction;
    const trial = new Trial(task, reduction);
    const candidates = spreadOut(CANDIDATES, dimension, next);
    const gaps = await each(candidates, "estimating errors", search, (place) =>
      Math.max(...trial.gaps(search.selector(place))),
    );
    const worst = [...candidates.keys()]
      .sort((a, b) => Math.min(gaps[b], 1e9) - Math.min(gaps[a], 1e9))
      .slice(0, batch);
    const unseen = await search.runFull(
      [...worst.map((index) => candidates[index]), ...latinHypercube(batch, dimension, next)],
      `checking runs, round ${round}`,
    );
    const pairs = await each(unseen, "checking", search, (run) => ({
      errors: trial.errors(run),
      gaps: trial.gaps(run.select),
    }));
    const errors = task.problem.fields.map((_, field) => Math.max(...pairs.map((pair) => pair.errors[field])));
    const fullRuns = learnt.length + unseen.length;
    stalls = best && !(Math.max(...errors) < Math.max(...best.validation.errors)) ? stalls + 1 : 0;
    if (!best || stalls === 0)
      best = {
        reduction,
        calibration: calibrate(pairs, errors.length),
        fullRuns,
        validation: { errors, runs: unseen.length },
      };
    if (Math.max(...errors) <= tolerance || round === MOST_ROUNDS || stalls === MOST_STALLS)
      return { ...best, fullRuns };
    for (const run of unseen) learn(run);
  }
}

/**
 * Latin hypercube points pushed towards the ends of the ranges, where a surrogate has to reach farthest. They are pushed
 * less for many parameters, whose corners are too many to visit, and far from any likely scenario.
 */
export function spreadOut(count: number, dimension: number, next: () => number): Place[] {
  const outward = (share: number): number => (1 - Math.cos(Math.PI * share)) / 2;
  return latinHypercube(count, dimension, next).map((place) =>
    place.map((share) => outward(dimension <= FEW_PARAMETERS ? outward(share) : share)),
  );
}

async function each<Item, Result>(
  items: readonly Item[],
  stage: string,
  search: Search,
  work: (item: Item) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    await search.pause(stage, results.length, items.length);
    results.push(work(item));
  }
  return results;
}
