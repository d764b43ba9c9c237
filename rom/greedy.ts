import { latinHypercube, randomShares } from "../numerics/random.js";
import { type Calibration, calibrate } from "./calibration.js";
import { modesInUse } from "./kinds.js";
import { FEW_PARAMETERS, farthest, firstPlaces, type Place, spreadOut } from "./places.js";
import { type Judge, type Projected, Sizing } from "./sizing.js";
import type { Training } from "./training.js";
import { type FullRun, type Task, Trial } from "./trial.js";
import type { Selector } from "./trial-space.js";

// On its own runs a surrogate is held to this share of the tolerance, which leaves room for what it has not seen.
const TRAINING_SHARE = 0.5;
// A few runs seldom find the very worst scenario, so they must keep to this share, or to the whole in two rounds.
// In the first round, where the runs lie far apart, they must keep to the training's share.
const CLEAR_SHARE = 0.8;
// The gap of a surrogate that failed, and one that is as good as none.
const [LARGEST_GAP, LEAST_GAP] = [1e3, 1e-15];
const CANDIDATES_PER_RUN = 10;
const JUDGED_RUNS = 8;
const MOST_ROUNDS = 16;
const MOST_STALLS = 4;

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
 * where the estimate is worst and in the widest holes between the runs. If the surrogate meets the tolerance on all of
 * those it is done, and otherwise it learns them. Batches have a fixed size, so threads do not change the result.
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
  first.select();
  const visited: Place[] = [task.place?.() ?? Array(dimension).fill(0.5)];
  const visit = (places: readonly Place[], purpose: string): Promise<FullRun[]> => {
    visited.push(...places);
    return search.runFull(places, purpose);
  };
  for (const run of await visit(firstPlaces(visited[0], next), "training runs")) learn(run);

  const judgeOn =
    (runs: readonly FullRun[]): Judge =>
    async (candidate) => {
      const trial = new Trial(task, candidate);
      const stage = `trying ${modesInUse(candidate).join(" + ")} modes`;
      return Math.max(...(await each(runs, stage, search, (run) => trial.errors(run))).flat());
    };
  const nextPlaces = async (reduction: Projected): Promise<Place[]> => {
    const trial = new Trial(task, reduction);
    const [outer, inner] = [spreadOut, latinHypercube].map((draw) => draw(CANDIDATES_PER_RUN * batch, dimension, next));
    const candidates = [outer, inner].flatMap((places) => places.slice(0, places.length / 2));
    const gaps = await each(candidates, "estimating errors", search, (place) =>
      Math.min(LARGEST_GAP, Math.max(LEAST_GAP, ...trial.gaps(search.selector(place)))),
    );
    const worst = farthest(batch, candidates, visited, gaps);
    return [...worst, ...farthest(batch, inner, [...visited, ...worst])];
  };

  const sizing = new Sizing(training, tolerance);
  let best: { reduction: Projected; unseen: FullRun[]; error: number } | undefined;
  for (let round = 1, stalls = 0; ; round++) {
    const judged = learnt.slice(-JUDGED_RUNS);
    const tried = search.counts ? undefined : await sizing.meet(TRAINING_SHARE * tolerance, judgeOn(judged));
    let reduction = tried?.reduction ?? training.reduceTo(search.counts?.() ?? []);
    const unseen = await visit(await nextPlaces(reduction), `checking runs, round ${round}`);
    const error = await judgeOn(unseen)(reduction);
    if (tried && error <= TRAINING_SHARE * tolerance)
      reduction = await sizing.trim(tried, TRAINING_SHARE * tolerance, judgeOn([...unseen, ...judged]));
    const share = !best ? TRAINING_SHARE : best.error <= tolerance ? 1 : CLEAR_SHARE;
    const isMet = error <= share * tolerance;
    stalls = best && !(error < best.error) ? stalls + 1 : 0;
    if (!best || stalls === 0 || error <= tolerance) best = { reduction, unseen, error };
    // More runs cannot help a surrogate that misses even those that it has learnt.
    const patience = tried && tried.error > tolerance ? 1 : MOST_STALLS;
    if (isMet || round === MOST_ROUNDS || stalls >= patience)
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
