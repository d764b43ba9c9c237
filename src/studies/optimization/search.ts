// The best decisions for a fixed set of cases, on the full model alone or under a trust region.
import type { Place } from "../../../rom/places.js";
import { valuesAt } from "../../model/scenario.js";
import type { Observe } from "../search/full-runs.js";
import { around, type Box, distance, type Guide, type Point, type Round, trustRegion } from "../search/trust-region.js";
import type { CaseRuns } from "./case-models.js";
import type { Criteria } from "./criteria.js";
import { type Descended, Descent } from "./descent.js";
import { agree, responseMatrix } from "./response-matrix.js";
import type { Solver } from "./subproblem.js";

const FIRST_RADIUS = 0.25;
// A surrogate's runs are cheap, so its optimum is found this much more exactly than the full model is asked to confirm.
const SURROGATE_STRICTNESS = 0.1;
// Along every axis. From a start where the wells are already salty, no slope may show the way out.
const OTHER_STARTS = [0, 1, 0.5];

export interface Found extends Descended {
  readonly isFeasible: boolean;
}

export class Search {
  private readonly descent: Descent;

  constructor(
    private readonly criteria: Criteria,
    private readonly guide: Guide<CaseRuns>,
    private readonly isFull: boolean,
    solve: Solver,
  ) {
    this.descent = new Descent(criteria, solve);
  }

  /** `visit` is the full model's at `place`. */
  async from(place: Place, visit: CaseRuns): Promise<Found> {
    const { criteria, descent } = this;
    let found = await this.descend(place, visit);
    const rounds = [...found.rounds];
    for (const share of criteria.scales.isLinear ? [] : OTHER_STARTS) {
      if (found.isFeasible) break;
      const other = place.map(() => share);
      if (rounds.some((round) => distance(round.place, other) === 0)) continue;
      const run = await this.visit(other);
      const start = run && { place: other, observed: run.observed };
      const { violation } = descent.standing(found.best);
      if (start && descent.standing(start).violation < violation) {
        found = await this.descend(other, run);
        rounds.push(...found.rounds);
      } else rounds.push({ place: other, merit: Infinity, isAccepted: false, observed: run?.observed });
    }
    return { ...found, rounds };
  }

  private async visit(place: Place): Promise<CaseRuns | undefined> {
    const run = await this.guide.visit(valuesAt(this.criteria.plan.decisions, place));
    return run && this.criteria.undefinedRow({ place, observed: run.observed }) < 0 ? run : undefined;
  }

  private async descend(place: Place, visit: CaseRuns): Promise<Found> {
    const { criteria, descent, guide } = this;
    if (this.isFull)
      return this.judged(await this.improve(guide.observe, { place, observed: visit.observed }, around(place, 1)));
    let last: Descended | undefined;
    const searched = await trustRegion(
      guide,
      criteria.plan.decisions,
      { place, visit },
      {
        firstRadius: criteria.scales.isLinear ? 1 : undefined,
        merit: (point) => (criteria.undefinedRow(point) < 0 ? descent.merit(descent.standing(point)) : Infinity),
        improve: async (observe, start, box) => {
          last = await this.improve(observe, start, box);
          const { best } = this.judged(last);
          descent.favour(descent.standing(start), descent.standing(best));
          return best;
        },
        isNegligible: (from, to) => descent.isNegligible(descent.standing(from), descent.standing(to)),
      },
    );
    return this.judged({ ...(last as Descended), ...searched });
  }

  private async improve(observe: Observe, start: Point, box: Box): Promise<Descended> {
    const { criteria, descent } = this;
    const strictness = this.isFull ? 1 : SURROGATE_STRICTNESS;
    const responses = criteria.scales.isLinear && (await responseMatrix(criteria, observe, start));
    if (responses) {
      const found = await descent.run(criteria.evaluator(responses), start, box, 1, SURROGATE_STRICTNESS);
      const best = await criteria.evaluator(observe).point(found.best.place);
      const rounds = [found.rounds[0], { ...found.rounds[found.rounds.length - 1], ...best, isAccepted: true }];
      if (best && agree(criteria, best.observed, found.best.observed)) return { ...found, best, rounds };
    }
    criteria.scales.isLinear = false;
    return descent.run(criteria.evaluator(observe), start, box, FIRST_RADIUS, strictness);
  }

  /** A search that ends outside the limits gives way to the best of its candidates that kept them. */
  private judged(found: Descended): Found {
    const { criteria, descent } = this;
    if (criteria.keepsLimits(found.best)) return { ...found, isFeasible: true };
    const [best] = pointsOf(found.rounds)
      .filter((point) => criteria.keepsLimits(point))
      .sort((a, b) => descent.standing(a).objective - descent.standing(b).objective);
    return best ? { ...found, best, isFeasible: true, isConverged: false } : { ...found, isFeasible: false };
  }
}

function pointsOf(rounds: readonly Round[]): Point[] {
  return rounds.flatMap(({ place, observed }) => (observed ? { place, observed } : []));
}
