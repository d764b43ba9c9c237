import { Matrix, solve } from "ml-matrix";
import type { Place } from "../../../rom/places.js";
import type { Observe } from "../search/full-runs.js";
import type { Box, Point, Round, Searched } from "../search/trust-region.js";
import { combined, type Linearized, type Misfit, type Quadratic } from "./misfit.js";

// In shares of the largest curvature.
const [FIRST_DAMPING, LEAST_DAMPING] = [1e-3, 1e-12];
const MOST_ITERATIONS = 60;
const MOST_TRIES = 10;

export interface Fitted extends Searched {
  /** At the best point, or so near it that the merit is the same. */
  readonly linearized: Linearized;
}

/**
 * Levenberg–Marquardt within a box, with Nielsen's rule for the damping. It ends once a Gauss–Newton step would lower
 * the merit by less than `negligible`.
 */
export async function levenbergMarquardt(
  misfit: Misfit,
  observe: Observe,
  start: Point,
  box: Box,
  negligible: number,
): Promise<Fitted> {
  let best = start;
  let share = FIRST_DAMPING;
  const rounds: Round[] = [{ place: start.place, merit: misfit.merit(start), isAccepted: true }];
  for (let iteration = 1; ; iteration++) {
    const linearized = await misfit.linearize(observe, best);
    const ended = (isConverged: boolean): Fitted => ({ best, rounds, isConverged, linearized });
    const quadratic = combined(linearized, misfit.variance(best));
    const largest = Math.max(...quadratic.curvature.diag()) || 1;
    const from = best;
    const before = misfit.merit(from);
    const stepWith = (damping: number): Step => boundedStep(quadratic, damping * largest, from.place, box);
    if (stepWith(LEAST_DAMPING).gain < negligible) return ended(true);
    if (iteration === MOST_ITERATIONS) return ended(false);
    for (let tries = 1; best === from; tries++) {
      const { place, gain } = stepWith(share);
      // Where even a short step downhill fails, the slopes are noise, and no better point can be told apart.
      if (tries > 1 && gain < negligible) return ended(true);
      if (tries > MOST_TRIES) return ended(false);
      const [point] = await misfit.cube.points(observe, [place]);
      const merit = misfit.merit(point);
      rounds.push({ place, merit, isAccepted: merit < before });
      if (point && merit < before) best = point;
      const agreement = Math.min(1, (before - merit) / gain);
      share = Math.max(
        LEAST_DAMPING,
        share * (best === from ? 2 ** (tries + 1) : Math.max(0.1, 1 - (2 * agreement - 1) ** 3)),
      );
    }
  }
}

interface Step {
  readonly place: Place;
  /** The fall in merit that the quadratic promises. */
  readonly gain: number;
}

/** The least of the damped quadratic within the box, by an active-set method. */
function boundedStep({ curvature, pull }: Quadratic, damping: number, from: Place, { lower, upper }: Box): Step {
  const damped = Matrix.eye(from.length).mul(damping).add(curvature);
  const place = [...from];
  const moved = (): Matrix => Matrix.columnVector(place.map((at, axis) => at - from[axis]));
  const isHeld = (axis: number, slope: number): boolean =>
    slope > 0 ? place[axis] <= lower[axis] : place[axis] >= upper[axis];
  let free: number[] = [];
  for (let pass = 0, isSettled = true; pass < 4 * from.length + 4; pass++) {
    const slopes = damped.mmul(moved()).add(pull).getColumn(0);
    if (isSettled) {
      const released = [...place.keys()].filter((axis) => !free.includes(axis) && !isHeld(axis, slopes[axis]));
      if (released.length === 0) break;
      free = [...free, ...released];
    }
    const way = solve(damped.selection(free, free), Matrix.columnVector(free.map((axis) => -slopes[axis]))).getColumn(
      0,
    );
    const ends = free.map((axis, k) => (way[k] > 0 ? upper : lower)[axis]);
    const reaches = free.map((axis, k) => (way[k] === 0 ? Infinity : (ends[k] - place[axis]) / way[k]));
    const reach = Math.min(1, ...reaches);
    for (const [k, axis] of free.entries()) place[axis] = reaches[k] <= reach ? ends[k] : place[axis] + reach * way[k];
    free = free.filter((_, k) => reaches[k] > reach);
    isSettled = reach === 1 || free.length === 0;
  }
  const step = moved();
  return { place, gain: -step.dot(curvature.mmul(step).add(pull).add(pull)) };
}
