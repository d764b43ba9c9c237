import { latinHypercube, randomShares } from "../../numerics/random.js";
import { calibrate } from "../calibration.js";
import type { Found, Search } from "../greedy.js";
import { spreadOut } from "../places.js";
import { type FullRun, type Task, Trial } from "../trial.js";
import type { NeuralReduction } from "./reduction.js";
import type { NeuralTraining } from "./training.js";

// A few runs seldom hit the worst scenario, so they are held to this share of the goal.
const CHECKED_SHARE = 0.7;
const FIRST_RUNS_PER_PARAMETER = 4;
const CANDIDATES = 200;
const MOST_ROUNDS = 12;
const MOST_STALLS = 3;

export interface NeuralFound extends Omit<Found, "reduction" | "validation"> {
  readonly reduction: NeuralReduction;
  readonly validation?: Found["validation"];
}

/** A surrogate, and per run and field its true errors and its unscaled estimates. */
export interface Judged {
  readonly reduction: NeuralReduction;
  readonly pairs: readonly { readonly errors: readonly number[]; readonly gaps: readonly number[] }[];
}

export function largestErrors({ pairs }: Pick<Judged, "pairs">): number[] {
  return pairs[0].errors.map((_, field) => pairs.reduce((most, { errors }) => Math.max(most, errors[field]), 0));
}

function worstOf(judged: Judged): number {
  return Math.max(...largestErrors(judged));
}

function judge(task: Task, reduction: NeuralReduction, runs: readonly FullRun[]): Judged {
  const trial = new Trial(task, reduction);
  return { reduction, pairs: runs.map((run) => ({ errors: trial.errors(run), gaps: trial.gaps(run.select) })) };
}

/** Goes on fitting the same snapshots until the goal is met or progress ends, and returns the best surrogate. */
export async function fitUntil(goal: number, fitAndJudge: () => Promise<Judged>): Promise<Judged> {
  let best = await fitAndJudge();
  for (let round = 2, stalls = 0; worstOf(best) > CHECKED_SHARE * goal; round++) {
    if (round > MOST_ROUNDS || stalls === MOST_STALLS) break;
    const next = await fitAndJudge();
    stalls = worstOf(next) < 0.95 * worstOf(best) ? 0 : stalls + 1;
    if (worstOf(next) < worstOf(best)) best = next;
  }
  return best;
}

/** For a problem without ranges. `reference` holds as many of its run's steps as were kept, learnt or not. */
export async function fitOneRun(
  task: Task,
  training: NeuralTraining,
  reference: FullRun,
  goal: number,
): Promise<NeuralFound> {
  const { reduction, pairs } = await fitUntil(goal, async () => judge(task, await training.fit(), [reference]));
  return { reduction, calibration: calibrate(pairs, task.problem.fields.length), fullRuns: 1 };
}

/**
 * Each round fits the networks to the runs so far, and runs the full model where they disagree most and at some random
 * places. If they meet the goal on all of those they are done, and otherwise they learn them. `training` holds one run.
 */
export async function searchRanges(
  task: Task,
  training: NeuralTraining,
  goal: number,
  { dimension, seed, selector, runFull }: Pick<Search, "dimension" | "seed" | "selector" | "runFull">,
): Promise<NeuralFound> {
  const next = randomShares(seed);
  const batch = Math.min(Math.max(dimension, 2), 8);
  let runs = await runFull(spreadOut(FIRST_RUNS_PER_PARAMETER * dimension, dimension, next), "training runs");
  let fullRuns = 1 + runs.length;
  let best: Judged | undefined;
  for (let round = 1, stalls = 0; ; round++) {
    for (const run of runs) training.add(run);
    const reduction = await training.fit();
    const trial = new Trial(task, reduction);
    const candidates = spreadOut(CANDIDATES, dimension, next).map((place) => ({
      place,
      gap: Math.max(...trial.gaps(selector(place))),
    }));
    const places = [...doubtfulPlaces(candidates, batch), ...latinHypercube(batch, dimension, next)];
    runs = await runFull(places, `checking runs, round ${round}`);
    fullRuns += runs.length;
    const latest = judge(task, reduction, runs);
    // Neither has learnt the new runs, so they compare fairly on those.
    const rival: Judged | undefined = best && judge(task, best.reduction, runs);
    if (best && rival && worstOf(rival) <= worstOf(latest) && worstOf(latest) > CHECKED_SHARE * goal) {
      best = { ...best, pairs: [...best.pairs, ...rival.pairs] };
      stalls++;
    } else [best, stalls] = [latest, 0];
    if (worstOf(best) > CHECKED_SHARE * goal && round < MOST_ROUNDS && stalls < MOST_STALLS) continue;
    const errors = largestErrors(best);
    const validation = { errors, runs: best.pairs.length };
    return { reduction: best.reduction, calibration: calibrate(best.pairs, errors.length), fullRuns, validation };
  }
}

/** Those of the largest gaps. A choice discounts its neighbours, whose runs would teach the same. */
function doubtfulPlaces(candidates: { place: readonly number[]; gap: number }[], count: number): (readonly number[])[] {
  return Array.from({ length: count }, () => {
    const { place } = candidates.reduce((a, b) => (b.gap > a.gap ? b : a));
    for (const other of candidates)
      other.gap *= Math.min(1, 2 * Math.hypot(...other.place.map((share, axis) => share - place[axis])));
    return place;
  });
}
