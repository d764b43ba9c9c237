import type { Place } from "../../../rom/places.js";
import { type Ranged, valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import type { Observe } from "./full-runs.js";
import type { Point } from "./trust-region.js";

const SHORTEST_MOVE = 1e-4;

/** The unit cube of a study's parameters. */
export class Cube {
  /** A move of √tolerance balances the solver's noise against curvature. */
  private readonly move: number;

  constructor(
    { solver }: Setup,
    readonly parameters: readonly Ranged[],
  ) {
    this.move = Math.max(SHORTEST_MOVE, Math.sqrt(solver.tolerance));
  }

  /** Undefined where a run fails. */
  async points(observe: Observe, places: readonly Place[]): Promise<(Point | undefined)[]> {
    const results = await observe(places.map((place) => valuesAt(this.parameters, place)));
    return results.map((observed, index) => observed && { place: places[index], observed });
  }

  /**
   * The slope of `measure` along each axis, by one-sided differences. Where a run fails, or gives no number, the other
   * side is tried, and then the slope is taken to be 0.
   */
  async slopes(observe: Observe, point: Point, measure: (point: Point) => Float64Array): Promise<Float64Array[]> {
    const { place } = point;
    const own = measure(point);
    const slopes: (Float64Array | undefined)[] = place.map(() => undefined);
    for (const side of [1, -1]) {
      const moves = place.map((at) => side * (at > 0.5 ? -this.move : this.move));
      const axes = [...place.keys()].filter(
        (axis) => !slopes[axis] && Math.abs(place[axis] + moves[axis] - 0.5) <= 0.5,
      );
      if (axes.length === 0) break;
      const moved = await this.points(
        observe,
        axes.map((axis) => place.with(axis, place[axis] + moves[axis])),
      );
      for (const [index, axis] of axes.entries()) {
        const other = moved[index];
        const slope = other && measure(other).map((value, i) => (value - own[i]) / moves[axis]);
        if (slope?.every(Number.isFinite)) slopes[axis] = slope;
      }
    }
    return slopes.map((slope) => slope ?? new Float64Array(own.length));
  }
}
