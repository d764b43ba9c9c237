// A linear aquifer, in which the observations are a sum of responses to the decisions.
import { isLinear } from "../../../numerics/problem.js";
import type { Place } from "../../../rom/places.js";
import { placeOf, type Ranged } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import type { Observe, Observed } from "../search/full-runs.js";
import type { Point } from "../search/trust-region.js";
import type { Criteria } from "./criteria.js";

const GOLDEN = (Math.sqrt(5) - 1) / 2;
// Of an observation's largest value.
const AGREEMENT = 1e-7;

/** Whether the equations are linear, and the decisions only scale rates and fixed values in them. */
export function mayBeLinear({ model, shaping, varied }: Setup, decisions: readonly Ranged[]): boolean {
  const isRate = ({ name }: Ranged): boolean => !shaping.has(name) && varied.some((each) => each.name === name);
  return isLinear(model.problem) && decisions.every(isRate);
}

/**
 * The model as a response matrix about `start`, from a run for each decision at the far end of its range. One more run, at
 * a place of no symmetry, tests it: a rate may be a curved formula of its decision, and an isochlor is never linear.
 */
export async function responseMatrix(criteria: Criteria, observe: Observe, start: Point): Promise<Observe | undefined> {
  const { cube } = criteria;
  const ends = start.place.map((at) => (at > 0.5 ? 0 : 1));
  const probe = ends.map((_, axis) => 0.1 + 0.8 * (((axis + 1) * GOLDEN) % 1));
  const [tested, ...moved] = await cube.points(observe, [
    probe,
    ...ends.map((end, axis) => start.place.with(axis, end)),
  ]);
  const responses = moved.flatMap((point) => (point ? [point.observed] : []));
  if (!tested || responses.length < ends.length) return undefined;
  const superposed = (place: Place): Observed => {
    const shares = ends.map((end, axis) => (place[axis] - start.place[axis]) / (end - start.place[axis]));
    const acting = [...shares.keys()].filter((axis) => shares[axis] !== 0);
    return start.observed.map((series, k) =>
      series.map((own, i) => acting.reduce((sum, axis) => sum + shares[axis] * (responses[axis][k][i] - own), own)),
    );
  };
  if (!agree(criteria, tested.observed, superposed(probe))) return undefined;
  return async (scenarios) => scenarios.map((values) => superposed(placeOf(cube.parameters, values)));
}

/** Whether two sets of observations are the same, as far as the formulas use them. */
export function agree({ plan, cases }: Criteria, actual: Observed, expected: Observed): boolean {
  const formulas = [plan.objective.formula, ...plan.constraints.flatMap(({ subject, bound }) => [subject, bound])];
  const used = new Set(formulas.flatMap(({ observations }) => observations));
  return actual.every((series, k) => {
    if (!used.has(k % (actual.length / cases.length))) return true;
    const size = series.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return series.every((value, i) => Math.abs(value - expected[k][i]) <= AGREEMENT * size);
  });
}
