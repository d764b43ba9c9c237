import { latinHypercube, randomShares } from "../numerics/random.js";
import { type Calibration, calibrate } from "./calibration.js";
import { modesInUse } from "./kinds.js";
import { type Judge, type Projected, Sizing } from "./sizing.js";
import type { Training } from "./training.js";
import { type FullRun, type Task, Trial } from "./trial.js";
import type { Selector } from "./trial-space.js";

// On its own runs a surrogate is held to this share of the tolerance, which leaves room for what it has not seen.
const TRAINING_SHARE = 0.5;
const FEW_PARAMETERS = 3;
const CANDIDATES_PER_RUN = 10;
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
  readonly calibration: readonly Calibration[];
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
  const batch = dimension <= FEW_PARAMETERS ? 2 : Math.max(3, Math.ceil(dimension / 6));
  const learnt: FullRun[] = [first];
  const learn = (run: FullRun): void => {
    learnt.push(run);
    if (task.settings.scheme !== "steady") training.add(run.initial, 0, run.select);
    for (const [step, state] of run.states) training.add(state, task.times[step], run.select);
  };
  for (const run of await search.runFull(
    spreadOut(Math.max(2, Math.min(2 * dimension, dimension + 8)), dimension, next),
    "training runs",
  ))
    learn(run);

  const judgeOn =
    (runs: readonly FullRun[]): Judge =>
    async (candidate) => {
      const trial = new Trial(task, candidate);
      const stage = `trying ${modesInUse(candidate).join(" + ")} modes`;
      return Math.max(...(await each(runs, stage, search, (run) => trial.errors(run))).flat());
    };
  const worstPlaces = async (reduction: Projected): Promise<Place[]> => {
    const trial = new Trial(task, reduction);
    const candidates = [spreadOut, latinHypercube].flatMap((draw) =>
      draw((CANDIDATES_PER_RUN * batch) / 2, dimension, next),
    );
    const gaps = await each(candidates, "estimating errors", search, (place) =>
      Math.min(Number.MAX_VALUE, Math.max(...trial.gaps(search.selector(place)))),
    );
    return [...candidates.keys()]
      .sort((a, b) => gaps[b] - gaps[a])
      .slice(0, batch)
      .map((index) => candidates[index]);
  };

  const sizing = new Sizing(training, tolerance);
  let best: { reduction: Projected; unseen: FullRun[]; error: number } | undefined;
  for (let round = 1, stalls = 0; ; round++) {
    const judged = learnt.slice(-JUDGED_RUNS);
    const tried = search.counts ? undefined : await sizing.meet(TRAINING_SHARE * tolerance, judgeOn(judged));
    let reduction = tried?.reduction ?? training.reduceTo(search.counts?.() ?? []);
    const places = [...(await worstPlaces(reduction)), ...latinHypercube(batch, dimension, next)];
    const unseen = await search.runFull(places, `checking runs, round ${round}`);
    const error = await judgeOn(unseen)(reduction);
    if (tried && error <= TRAINING_SHARE * tolerance)
      reduction = await sizing.trim(tried, TRAINING_SHARE * tolerance, judgeOn([...unseen, ...judged]));
    stalls = best && !(error < best.error) ? stalls + 1 : 0;
    if (!best || stalls === 0) best = { reduction, unseen, error };
    // More runs cannot help a surrogate that misses even those that it has learnt.
    const patience = tried && tried.error > tolerance ? 1 : MOST_STALLS;
    if (error <= tolerance || round === MOST_ROUNDS || stalls >= patience)
      return { ...(await validated(task, best, search)), fullRuns: learnt.length + unseen.length };
    for (const run of unseen) learn(run);
  }
}

async function validated(
  task: Task,
  { reduction, unseen }: { reduction: Projected; unseen: readonly FullRun[] },
  search: Search,
): Promise<Omit<Found, "fullRuns">> {
  const trial = new Trial(task, reduction);
  const pairs = await each(unseen, "checking", search, (run) => ({
    errors: trial.errors(run),
    gaps: trial.gaps(run.select),
  }));
  const errors = task.problem.fields.map((_, field) => Math.max(...pairs.map((pair) => pair.errors[field])));
  return { reduction, calibration: calibrate(pairs, errors.length), validation: { errors, runs: unseen.length } };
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
