// The whole search: first with the model's own values, and then for the samples that decide a reliability.
import { InputError, SolveError } from "../../errors.js";
import type { Constraint } from "../../model/constraints.js";
import type { OptimizationPlan } from "../../model/optimization.js";
import { placeOf, type Values, valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import type { Point } from "../search/trust-region.js";
import { type Assessment, Assessor } from "./assessment.js";
import type { Models } from "./case-models.js";
import { type Conflict, conflictOf } from "./conflict.js";
import { type Case, Criteria } from "./criteria.js";
import { mayBeLinear } from "./response-matrix.js";
import { Scales } from "./scales.js";
import { type Found, Search } from "./search.js";
import { loadSolver } from "./subproblem.js";

const MOST_ROUNDS = 8;
const OWN_VALUES: Values = {};

/** One search, for a fixed set of cases. */
export interface Stage {
  readonly criteria: Criteria;
  readonly found: Found;
  readonly assessment?: Assessment;
}

export interface Optimum extends Stage {
  readonly start: Point;
  readonly stages: readonly Stage[];
  readonly isFeasible: boolean;
  readonly isConverged: boolean;
  readonly conflict?: Conflict;
}

export async function findOptimum(setup: Setup, plan: OptimizationPlan, models: Models): Promise<Optimum> {
  const { decisions, reliability } = plan;
  const solve = await loadSolver();
  const scales = new Scales(setup, mayBeLinear(setup, decisions));
  const assessor = reliability && new Assessor(setup, reliability, models, scales);
  const first = Object.fromEntries(decisions.map(({ name, value, range }) => [name, Math.max(range[0], value)]));
  let place: Point["place"] = placeOf(decisions, first).map((at) => Math.min(1, at));
  let cases: readonly Case[] = [{ values: OWN_VALUES, constraints: plan.constraints }];
  let start: Point | undefined;
  const stages: Stage[] = [];
  const ended = (stage: Stage, isSettled: boolean): Optimum => {
    const { criteria, found } = stage;
    return {
      ...stage,
      start: start ?? found.best,
      stages,
      isFeasible: isMet(stage),
      isConverged: isSettled && found.isConverged,
      conflict: found.isFeasible ? undefined : conflictOf(criteria, found.rows, solve),
    };
  };

  while (stages.length < MOST_ROUNDS) {
    const criteria = new Criteria(setup, plan, cases, scales);
    const guide = models.guide(cases, reliability ? reliability.confirmations + 2 : 0);
    const visit = await guide.visit(valuesAt(decisions, place));
    if (!visit) throw models.runs.lastError;
    checkDefined(criteria, { place, observed: visit.observed });
    start ??= { place, observed: visit.observed };
    const found = await new Search(criteria, guide, models.means.isFull, solve).from(place, visit);
    ({ place } = found.best);
    const decided = valuesAt(decisions, place);
    // Other values may allow what the model's own do not, so the first stage is assessed whatever it found.
    const isAssessed = assessor && (found.isFeasible || stages.length === 0);
    const assessment = isAssessed ? await assessor.at(decided, (await models.fullRun(decided))?.visit) : undefined;
    const stage = { criteria, found, assessment };
    stages.push(stage);
    if (!assessment) return ended(stages.findLast(isMet) ?? stage, !stages.slice(0, -1).some(isMet));
    if (isMet(stage) && !hasSlack(stage, assessment)) return ended(stage, true);
    cases = nextCases(plan, cases, assessment, models);
  }
  const objectiveOf = ({ criteria, found }: Stage): number => criteria.cost(found.best);
  const [best] = stages.filter(isMet).sort((a, b) => objectiveOf(a) - objectiveOf(b));
  return ended(best ?? stages[stages.length - 1], false);
}

function isMet({ found, assessment }: Stage): boolean {
  return found.isFeasible && (assessment?.verdicts.every((verdict) => verdict.isMet) ?? true);
}

/** Whether a case holds the optimum back, although it is not among the samples that must hold. */
function hasSlack({ criteria, found }: Stage, { verdicts }: Assessment): boolean {
  const binding = [...found.multipliers.keys()];
  return criteria.limits.some(({ start, end, constraint, values }) => {
    const verdict = verdicts.find(({ requirement }) => requirement.constraints.includes(constraint));
    return verdict && !verdict.kept.has(values) && binding.some((row) => row >= start && row < end);
  });
}

/** The cases that must still hold stay, and each critical sample that breaks its constraint or is nearest to it joins. */
function nextCases(plan: OptimizationPlan, cases: readonly Case[], { verdicts }: Assessment, models: Models): Case[] {
  const uncertain = verdicts.flatMap(({ requirement }) => requirement.constraints);
  const next = new Map<Values, Set<Constraint>>([
    [OWN_VALUES, new Set(plan.constraints.filter((each) => !uncertain.includes(each)))],
  ]);
  for (const { requirement, kept, critical } of verdicts) {
    const confirmed = [...critical].filter(([, { isFull }]) => isFull);
    const failed = confirmed.find(([constraint, { gaps }]) => gaps.get(constraint) === Infinity);
    if (failed) throw tooManyFailures(requirement.name, models.runs.lastError);
    const chosen = [...cases, ...confirmed.map(([, sample]) => sample)].filter(({ values }) => kept.has(values));
    for (const { values } of chosen)
      next.set(values, new Set([...(next.get(values) ?? []), ...requirement.constraints]));
  }
  return Array.from(next, ([values, constraints]) => ({ values, constraints: [...constraints] }));
}

function tooManyFailures(name: string, cause: SolveError | undefined): SolveError {
  const message = `More samples fail than may break ${name}.\n  Narrow the distributions. ${cause?.message ?? "A formula has no value there."}`;
  return new SolveError(message, cause?.time ?? 0, cause?.field ?? name);
}

function checkDefined(criteria: Criteria, point: Point): void {
  const row = criteria.undefinedRow(point);
  if (row < 0) return;
  const name = criteria.limits.find(({ start, end }) => row >= start && row < end)?.constraint.name;
  const cause = `"${name ?? criteria.plan.objective.formula.text}" has no value at the starting values`;
  throw new InputError([{ setting: "optimization", cause, remedy: "Start from others, with --set NAME=VALUE." }]);
}
