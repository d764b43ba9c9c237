// Sequential quadratic programming in a trust region. Each step first lowers the violation as far as it can, and then the
// objective. An exact penalty judges it.
import type { Place } from "../../../rom/places.js";
import { around, type Box, distance, type Point, type Round, type Searched } from "../search/trust-region.js";
import { Curvature } from "./curvature.js";
import { type Block, type Linearized, rowsAt, type Solver, type Step, worstOf } from "./subproblem.js";

const MOST_STEPS = 150;
// In shares of each range.
const [SMALLEST_RADIUS, SHORT_STEP] = [1e-9, 0.02];
// Shares of the promised gain, above which the region grows and below which it shrinks.
const [GOOD, POOR] = [0.7, 0.2];
const LEAST_PENALTY = 0.1;
// A violation that cannot be lowered by this share of itself is there to stay.
const STUCK = 1e-3;

/** Lower the worst row of `objective`, while no row of `limits` is above 0. Rows are scaled to about 1. */
export interface Program {
  readonly objective: readonly Block[];
  readonly limits: readonly Block[];
  /** The violation up to which a point is feasible. */
  readonly tolerance: number;
  /** The gain in the objective that is not worth having, where it has this value. */
  negligible(objective: number): number;
  values(point: Point): Float64Array;
}

export interface Evaluator {
  /** Undefined where a run fails. */
  point(place: Place): Promise<Point | undefined>;
  linearize(point: Point): Promise<Linearized>;
}

export interface Standing {
  readonly objective: number;
  readonly violation: number;
}

export interface Descended extends Searched {
  /** At the best point, or at the last if the search did not settle. */
  readonly rows: Linearized;
  readonly multipliers: Step["multipliers"];
}

type Promised = Step & Standing;

export class Descent {
  /** The weight of the violation in the merit. It follows the multipliers, which it must exceed. */
  private penalty = LEAST_PENALTY;

  constructor(
    private readonly program: Program,
    private readonly solve: Solver,
  ) {}

  standing(point: Point): Standing {
    const values = this.program.values(point);
    return {
      objective: worstOf(values, this.program.objective),
      violation: worstOf(values, this.program.limits, 0),
    };
  }

  merit({ objective, violation }: Standing): number {
    return objective + this.penalty * violation;
  }

  /** Whether going on is worth nothing, with the tolerances multiplied by `strictness`. */
  isNegligible(from: Standing, to: Standing, strictness: number = 1): boolean {
    const { tolerance } = this.program;
    const mended = from.violation - to.violation;
    if (from.violation > tolerance) return to.violation > tolerance && mended < STUCK * from.violation;
    const gain = from.objective - to.objective;
    return mended <= strictness * tolerance && gain < strictness * this.program.negligible(from.objective);
  }

  /** Raises the penalty, if need be, until the merit falls by half of what the lesser violation gains. */
  favour(from: Standing, to: Standing): void {
    const mended = from.violation - to.violation;
    if (mended > 1e-3 * this.program.tolerance)
      this.penalty = Math.max(this.penalty, (2 * (to.objective - from.objective)) / mended);
  }

  async run(evaluator: Evaluator, start: Point, box: Box, radius: number, strictness: number): Promise<Descended> {
    const curvature = new Curvature();
    let [best, rows] = [start, await evaluator.linearize(start)];
    const rounds: Round[] = [{ ...start, merit: this.merit(this.standing(start)), isAccepted: true }];
    let verifiedAt = Infinity;
    for (let steps = 0; ; steps++) {
      const from = this.standing(best);
      const bold = this.step(rows, box, curvature);
      const ended = (isConverged: boolean): Descended => ({ ...bold, best, rounds, rows, isConverged });
      if (this.isNegligible(from, bold, strictness)) {
        // Curvature that was learnt elsewhere may hide a gain, so it is learnt afresh where the slopes still show one.
        const isDoubtful =
          curvature.matrix !== undefined &&
          from.objective < verifiedAt - this.program.negligible(from.objective) &&
          !this.isNegligible(from, this.step(rows, around(best.place, SHORT_STEP, box)), 10 * strictness);
        if (!isDoubtful) return ended(true);
        [curvature.matrix, verifiedAt, radius] = [undefined, from.objective, SHORT_STEP];
        continue;
      }
      if (steps >= MOST_STEPS || radius < SMALLEST_RADIUS) return ended(false);

      const region = around(best.place, radius, box);
      const step = distance(best.place, bold.place) <= radius ? bold : this.step(rows, region, curvature);
      this.steer(from, step);
      const before = this.merit(from);
      const attempt = async (place: Place): Promise<{ point?: Point; share: number }> => {
        const point = await evaluator.point(place);
        const merit = point ? this.merit(this.standing(point)) : Infinity;
        rounds.push({ place, merit, isAccepted: merit < before, observed: point?.observed });
        return { point, share: merit < before ? (before - merit) / Math.abs(before - this.merit(step)) : 0 };
      };
      const length = distance(best.place, step.place);
      if (length === 0) return ended(false);
      const first = await attempt(step.place);
      const isBent =
        first.point &&
        first.share === 0 &&
        this.merit({ ...this.standing(first.point), violation: step.violation }) < before;
      const { point, share } =
        first.point && isBent ? await attempt(this.step(this.bent(rows, first.point), region, curvature).place) : first;
      radius = share < POOR ? length / (share > 0 ? 2 : 3) : share > GOOD ? Math.max(radius, 2 * length) : radius;
      if (point && share > 0) {
        const next = await evaluator.linearize(point);
        curvature.learn(rows, next, step);
        [best, rows] = [point, next];
      } else if (first.point && length < 1.01 * SHORT_STEP)
        curvature.guess(rows, step, this.program.values(first.point));
    }
  }

  private steer(from: Standing, step: Promised): void {
    const first = this.program.limits[0]?.start ?? Infinity;
    const prices = [...step.multipliers].reduce((sum, [row, price]) => (row >= first ? sum + price : sum), 0);
    const isMet = step.violation <= this.program.tolerance;
    this.penalty = Math.max(LEAST_PENALTY, this.penalty / 2, isMet ? 2 * prices : 0);
    this.favour(from, step);
  }

  /** The second-order correction: the same slopes through a point where the limits have curved away from them. */
  private bent(rows: Linearized, point: Point): Linearized {
    const through = { ...rows, place: point.place, values: this.program.values(point) };
    const first = this.program.limits[0].start;
    const shifted = rowsAt(through, rows.place);
    return { ...rows, values: rows.values.map((value, row) => (row < first ? value : shifted[row])) };
  }

  private step(rows: Linearized, box: Box, curvature?: Curvature): Promised {
    const { objective: lowered, limits: held, tolerance } = this.program;
    const stay = { place: rows.place, least: worstOf(rows.values, held, 0), multipliers: new Map(), pressures: [] };
    const mending = (stay.least > 0 && this.solve(rows, { lowered: held, floor: 0, box })) || stay;
    const wanted = { lowered, held, level: mending.least + (mending.least > 0 ? 1e-3 * tolerance : 0), box };
    const bent = curvature?.matrix && this.solve(rows, { ...wanted, curvature: curvature.matrix });
    const step = bent ?? this.solve(rows, wanted);
    if (step) return { ...step, objective: step.least, violation: mending.least };
    const objective = worstOf(rowsAt(rows, mending.place), lowered);
    return { ...mending, multipliers: new Map(), objective, violation: mending.least };
  }
}
