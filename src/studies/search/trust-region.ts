import type { Place } from "../../../rom/places.js";
import { type Ranged, type Values, valuesAt } from "../../model/scenario.js";
import type { Observe, Observed } from "./full-runs.js";

// In shares of each range.
const [FIRST_RADIUS, SMALLEST_RADIUS] = [0.35, 1e-6];
// Shares of the promised gain, above which the region grows and below which it shrinks.
const [GOOD, POOR] = [0.7, 0.25];
const MOST_ROUNDS = 40;
// A region that has shrunk until no step is worth a run is widened by this factor, and so many times in a search.
const [WIDENING, MOST_WIDENINGS] = [4, 3];

/** A place in the unit cube of the ranges, with what the model gives there. */
export interface Point {
  readonly place: Place;
  readonly observed: Observed;
}

export interface Box {
  readonly lower: Place;
  readonly upper: Place;
}

/** The part of a box within `radius` of a place, along each axis. */
export function around(place: Place, radius: number, within?: Box): Box {
  return {
    lower: place.map((at, axis) => Math.max(within?.lower[axis] ?? 0, at - radius)),
    upper: place.map((at, axis) => Math.min(within?.upper[axis] ?? 1, at + radius)),
  };
}

/** The longest move along any axis. */
export function distance(from: Place, to: Place): number {
  return Math.max(...to.map((at, axis) => Math.abs(at - from[axis])));
}

/** A surrogate that agrees with the full model at its centre, such as a `LocalModel`. */
export interface Guide<Visit> {
  readonly observe: Observe;
  /** Runs the full model. */
  visit(values: Values): Promise<Visit | undefined>;
  centreOn(centre: Visit, others?: readonly Visit[]): Promise<void>;
  sharpen(): void;
}

export interface Goal {
  /** How far the surrogate is trusted at first. */
  readonly firstRadius?: number;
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
  readonly observed?: Observed;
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
export async function trustRegion<Visit extends { readonly observed: Observed }>(
  model: Guide<Visit>,
  parameters: readonly Ranged[],
  start: { readonly place: Place; readonly visit: Visit },
  goal: Goal,
): Promise<Searched & { visit: Visit }> {
  let { visit } = start;
  let best: Point = { place: start.place, observed: visit.observed };
  const { firstRadius = FIRST_RADIUS } = goal;
  let [radius, widenings] = [firstRadius, 0];
  const rounds: Round[] = [{ ...best, merit: goal.merit(best), isAccepted: true }];
  const ended = (isConverged: boolean): Searched & { visit: Visit } => ({ best, visit, rounds, isConverged });
  const propose = (reach: number): Promise<Point> => goal.improve(model.observe, best, around(best.place, reach));
  await model.centreOn(visit);
  while (rounds.length <= MOST_ROUNDS) {
    let proposal = await propose(radius);
    if (goal.isNegligible(best, proposal)) {
      // Any step gains little if it is short enough. That is convergence only if a long one gains little too.
      const bold = radius < firstRadius ? await propose(firstRadius) : proposal;
      if (goal.isNegligible(best, bold)) return ended(true);
      if (widenings++ === MOST_WIDENINGS) break;
      while (goal.isNegligible(best, proposal) && radius < firstRadius) {
        radius = Math.min(firstRadius, WIDENING * Math.max(radius, SMALLEST_RADIUS));
        proposal = await propose(radius);
      }
    } else if (radius < SMALLEST_RADIUS) break;

    const tried = await model.visit(valuesAt(parameters, proposal.place));
    const found = tried && { place: proposal.place, observed: tried.observed };
    const [before, merit] = [goal.merit(best), found ? goal.merit(found) : Infinity];
    const share = (before - merit) / (before - goal.merit(proposal));
    const length = distance(best.place, proposal.place);
    const isAccepted = merit < before;
    radius = !(share >= POOR) ? length / 2 : share > GOOD ? Math.max(radius, 2 * length) : radius;
    // One miss may be the step's fault. Two in a row are the surrogate's.
    if (!isAccepted && !rounds[rounds.length - 1].isAccepted) model.sharpen();
    rounds.push({ place: proposal.place, merit, isAccepted, observed: tried?.observed });
    if (!tried || !found) continue;
    if (isAccepted) [best, visit] = [found, tried];
    await model.centreOn(visit, isAccepted ? [] : [tried]);
  }
  return ended(false);
}
