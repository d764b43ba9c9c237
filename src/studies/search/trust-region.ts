import type { Place } from "../../../rom/places.js";
import { type Ranged, valuesAt } from "../../model/scenario.js";
import type { Observe, Observed } from "./full-runs.js";
import type { LocalModel, Visit } from "./local-model.js";

// In shares of each range.
const [FIRST_RADIUS, SMALLEST_RADIUS] = [0.35, 1e-4];
// Shares of the promised gain, above which the region grows and below which it shrinks.
const [GOOD, POOR] = [0.7, 0.25];
const MOST_ROUNDS = 40;

/** A place in the unit cube of the ranges, with what the model gives there. */
export interface Point {
  readonly place: Place;
  readonly observed: Observed;
}

export interface Box {
  readonly lower: Place;
  readonly upper: Place;
}

export interface Goal {
  /** Lower is better. */
  merit(point: Point): number;
  /** The best point that can be found within `box`, on the model `observe`, which gives `start` as it is. */
  improve(observe: Observe, start: Point, box: Box): Promise<Point>;
  /** Whether what the surrogate promises is not worth a full run. */
  isNegligible(from: Point, to: Point): boolean;
}

/** One candidate, as the full model found it. */
export interface Round {
  readonly place: Place;
  /** Infinite where the run failed. */
  readonly merit: number;
  readonly isAccepted: boolean;
}

export interface Searched {
  /** The full model's results at the best place. */
  readonly best: Point;
  readonly rounds: readonly Round[];
  readonly isConverged: boolean;
}

/**
 * Trust-region model management (Alexandrov, Dennis, Lewis and Torczon 1998). The surrogate proposes, the full model
 * judges, and the basis learns from each of its runs. At the end `model` is centred on the best point, which is `visit`.
 */
export async function trustRegion(
  model: LocalModel,
  parameters: readonly Ranged[],
  start: { readonly place: Place; readonly visit: Visit },
  goal: Goal,
): Promise<Searched & { visit: Visit }> {
  let { visit } = start;
  let best: Point = { place: start.place, observed: visit.observed };
  let radius = FIRST_RADIUS;
  const rounds: Round[] = [{ place: best.place, merit: goal.merit(best), isAccepted: true }];
  const ended = (isConverged: boolean): Searched & { visit: Visit } => ({ best, visit, rounds, isConverged });
  await model.centreOn(visit);
  while (rounds.length <= MOST_ROUNDS && radius >= SMALLEST_RADIUS) {
    const { place } = best;
    const [lower, upper] = [-radius, radius].map((reach) => place.map((at) => Math.max(0, Math.min(1, at + reach))));
    const proposal = await goal.improve(model.observe, best, { lower, upper });
    if (goal.isNegligible(best, proposal)) return ended(true);

    const tried = await model.visit(valuesAt(parameters, proposal.place));
    const found = tried && { place: proposal.place, observed: tried.observed };
    const [before, merit] = [goal.merit(best), found ? goal.merit(found) : Infinity];
    const share = (before - merit) / (before - goal.merit(proposal));
    const length = Math.max(...proposal.place.map((at, axis) => Math.abs(at - place[axis])));
    const isAccepted = merit < before;
    radius = !(share >= POOR) ? length / 2 : share > GOOD ? Math.max(radius, 2 * length) : radius;
    // One miss may be the step's fault. Two in a row are the surrogate's.
    if (!isAccepted && !rounds[rounds.length - 1].isAccepted) model.sharpen();
    rounds.push({ place: proposal.place, merit, isAccepted });
    if (!tried || !found) continue;
    if (isAccepted) [best, visit] = [found, tried];
    await model.centreOn(visit, isAccepted ? [] : [tried]);
  }
  return ended(false);
}
