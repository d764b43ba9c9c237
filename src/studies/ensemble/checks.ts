// The full model's verdict on some of the surrogate's members: the most doubtful, the extremes, and some at random.
import { hashed } from "../../../numerics/sampling/hash.js";
import { Trial } from "../../../rom/trial.js";
import { type Control, pause } from "../../execution/progress.js";
import type { EnsemblePlan } from "../../model/ensemble/plan.js";
import type { Setup } from "../../model/setup.js";
import { taskOf } from "../runs.js";
import type { FullRuns } from "../search/full-runs.js";
import { byField } from "../trained.js";
import { type Learner, MOST_LESSONS } from "./learner.js";
import { lessonOf, runIn } from "./lessons.js";
import { doubtOf, type Member } from "./members.js";
import type { MemberCheck } from "./results.js";

const RANDOM_SHARE = 1 / 3;

interface Ranking {
  readonly reason: string;
  readonly places: number;
  score(member: Member): number;
  /** The best so far, highest score first. */
  leaders: { member: Member; score: number }[];
}

/** Watches the members go by, and keeps those that are to be checked. */
export class CheckChooser {
  private readonly rankings: Ranking[];

  constructor(
    { observations }: Setup,
    private readonly plan: EnsemblePlan,
    seed: number,
  ) {
    const names = observations.map(({ name }) => name);
    const extreme = (name: string, sign: number): Omit<Ranking, "leaders"> => ({
      reason: `${sign > 0 ? "highest" : "lowest"} ${name}`,
      places: 1,
      score: (member) => sign * (member.observations[names.indexOf(name)].at(-1) ?? Number.NaN),
    });
    const rankings: Omit<Ranking, "leaders">[] = [
      { reason: "largest estimate", places: 1, score: doubtOf },
      ...plan.thresholds.flatMap(({ kind, subject, side }) =>
        kind === "observation" ? extreme(subject, side === "above" ? 1 : -1) : [],
      ),
      ...names.flatMap((name) => [extreme(name, 1), extreme(name, -1)]),
      { reason: "random", places: 2 * plan.checks, score: ({ index }) => hashed(seed, index) },
    ];
    this.rankings = rankings.map((ranking) => ({ ...ranking, leaders: [] }));
  }

  add(member: Member): void {
    for (const ranking of member.status === "reduced" ? this.rankings : []) {
      const score = ranking.score(member);
      if (score > (ranking.leaders[ranking.places - 1]?.score ?? -Infinity))
        ranking.leaders = [...ranking.leaders, { member, score }]
          .sort((a, b) => b.score - a.score)
          .slice(0, ranking.places);
    }
  }

  chosen(): Map<Member, string> {
    const { checks } = this.plan;
    const chosen = new Map<Member, string>();
    for (const { reason, leaders } of this.rankings) {
      const room = reason === "random" ? checks : checks - Math.round(RANDOM_SHARE * checks);
      for (const { member } of leaders) if (chosen.size < room && !chosen.has(member)) chosen.set(member, reason);
    }
    return chosen;
  }
}

export function errorOf({ nrmse }: MemberCheck): number {
  return Math.max(...Object.values(nrmse));
}

/** Those that miss the tolerance become lessons. */
export async function runChecks(
  setup: Setup,
  chosen: ReadonlyMap<Member, string>,
  runs: FullRuns,
  learner: Learner,
  control: Control,
): Promise<MemberCheck[]> {
  const check = async ([member, reason]: [Member, string]): Promise<() => MemberCheck> => {
    const { index, values, trained, estimate = [] } = member;
    const outcome = await runs.run(values, learner.steps);
    return () => {
      const lesson = outcome.error ? undefined : lessonOf(values, learner.steps, outcome);
      const nrmse =
        lesson && trained
          ? new Trial(taskOf(trained.setup), trained.reduction).errors(runIn(trained.setup, lesson))
          : estimate.map(() => Number.NaN);
      if (Math.max(...nrmse) > (setup.reduction.tolerance ?? Infinity)) learner.note(lesson, Infinity);
      const observations = setup.observations.map(({ name }, k) => [
        name,
        compared(lesson ? outcome.observations[k] : new Float64Array(), member.observations[k]),
      ]);
      return {
        member: index + 1,
        reason,
        parameters: values,
        nrmse: byField(setup, nrmse),
        estimate: byField(setup, estimate),
        observations: Object.fromEntries(observations),
      };
    };
  };
  const [waiting, checks]: [[Member, string][], MemberCheck[]] = [[...chosen], []];
  while (waiting.length > 0) {
    await pause(control, { stage: "confirming on the full model", done: checks.length, total: chosen.size });
    // They are judged in order, whichever run ends first.
    for (const judge of await Promise.all(waiting.splice(0, MOST_LESSONS).map(check))) checks.push(judge());
  }
  return checks;
}

function compared(full: Float64Array, reduced: Float64Array): MemberCheck["observations"][string] {
  const differences = full.map((value, step) => Math.abs(value - reduced[step])).filter(Number.isFinite);
  return {
    full: full.at(-1) ?? Number.NaN,
    reduced: reduced[reduced.length - 1],
    maxAbsolute: differences.reduce((a, b) => Math.max(a, b), differences[0] ?? Number.NaN),
  };
}

/** The root mean square, over the checks, of the largest error in an observation. It is 0 without any. */
export function errorInObservation(checks: readonly MemberCheck[], name: string): number {
  const errors = checks.map(({ observations }) => observations[name].maxAbsolute).filter(Number.isFinite);
  return Math.hypot(...errors) / Math.sqrt(errors.length || 1);
}
