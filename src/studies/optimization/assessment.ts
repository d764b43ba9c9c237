// How reliably the constraints hold at some decisions, over samples of what is uncertain.
import { latinPoints } from "../../../numerics/sampling/latin-points.js";
import type { Constraint } from "../../model/constraints.js";
import { drawValues } from "../../model/ensemble/inputs.js";
import type { ReliabilityPlan, Requirement } from "../../model/reliability.js";
import type { Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import type { Observed } from "../search/full-runs.js";
import type { LocalModel, Visit } from "../search/local-model.js";
import type { Models } from "./case-models.js";
import { gapsOf } from "./criteria.js";
import type { Scales } from "./scales.js";

// Runs are judged and let go a batch at a time.
const BATCH = 64;

export interface Sample {
  readonly values: Values;
  /** By how much each constraint is exceeded at its worst, in model units. Infinite where the run failed. */
  gaps: ReadonlyMap<Constraint, number>;
  isFull: boolean;
}

export interface Verdict {
  readonly requirement: Requirement;
  /** The samples in which it holds. */
  readonly held: number;
  readonly isMet: boolean;
  /** The samples that are left when the worst, which may break it, are set aside. */
  readonly kept: ReadonlySet<Values>;
  /** For each constraint, the worst of those. */
  readonly critical: ReadonlyMap<Constraint, Sample>;
}

export interface Assessment {
  readonly samples: readonly Sample[];
  readonly verdicts: readonly Verdict[];
  /** The most that a full run has changed a surrogate's gap, as a share of its constraint's scale. */
  readonly surrogateError: number;
}

/** The surrogate ranks the samples. Those on which a verdict rests are then run at full order. */
export class Assessor {
  private readonly draws: readonly Values[];
  private readonly local: LocalModel | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly plan: ReliabilityPlan,
    private readonly models: Models,
    private readonly scales: Scales,
  ) {
    const pointAt = latinPoints(plan.samples, plan.inputs.length, setup.definition.seed);
    this.draws = Array.from({ length: plan.samples }, (_, index) => drawValues(plan.inputs, pointAt(index)));
    const uncertain = setup.varied.filter(({ name }) => Object.hasOwn(this.draws[0], name));
    this.local = models.means.isFull ? undefined : models.local(uncertain);
  }

  /** `centre` is the full run with these decisions and the model's other values. */
  async at(decided: Values, centre: Visit | undefined): Promise<Assessment> {
    const { local, plan } = this;
    const samples = this.draws.map((values): Sample => ({ values, gaps: new Map(), isFull: false }));
    const visits = new Map<Sample, Visit>();
    let surrogateError = 0;
    const confirm = async (chosen: readonly Sample[]): Promise<void> => {
      const open = [...new Set(chosen)].filter(({ isFull }) => !isFull);
      const runs = await Promise.all(open.map(({ values }) => this.models.fullRun({ ...values, ...decided })));
      for (const [index, sample] of open.entries()) {
        const gaps = this.gapsIn(sample, decided, runs[index]?.observed);
        for (const [constraint, gap] of sample.gaps) {
          const error = Math.abs(gap - (gaps.get(constraint) ?? gap)) / this.scales.size(constraint);
          if (Number.isFinite(error)) surrogateError = Math.max(surrogateError, error);
        }
        Object.assign(sample, { gaps, isFull: true });
        const visit = runs[index]?.visit;
        if (visit) visits.set(sample, visit);
      }
    };
    const judge = (): Verdict[] => plan.requirements.map((requirement) => this.verdictOn(requirement, samples));
    const critical = (): Sample[] => judge().flatMap((verdict) => this.deciding(verdict));

    if (local && centre) {
      await local.centreOn(centre);
      await this.predict(local, samples, decided);
      await confirm(plan.requirements.flatMap((requirement) => this.nearCritical(requirement, samples)));
      // About the model's own values the surrogate is poorest in the tails, which is where it is needed.
      const [nearest, ...others] = visits.values();
      if (nearest) await local.centreOn(nearest, [...others, centre]);
      surrogateError = 0;
      await this.predict(local, samples, decided);
      await confirm(plan.requirements.flatMap((each) => this.nearCritical(each, samples, true).slice(0, 1)));
      while (critical().some(({ isFull }) => !isFull)) await confirm(critical());
    } else
      for (let first = 0; first < samples.length; first += BATCH) await confirm(samples.slice(first, first + BATCH));
    return { samples, verdicts: judge(), surrogateError };
  }

  private async predict(local: LocalModel, samples: readonly Sample[], decided: Values): Promise<void> {
    const open = samples.filter(({ isFull }) => !isFull);
    for (let first = 0; first < open.length; first += BATCH) {
      const batch = open.slice(first, first + BATCH);
      const results = await local.observe(batch.map(({ values }) => ({ ...values, ...decided })));
      for (const [index, sample] of batch.entries()) sample.gaps = this.gapsIn(sample, decided, results[index]);
    }
  }

  private gapsIn({ values }: Sample, decided: Values, observed: Observed | undefined): Map<Constraint, number> {
    this.setup.scenario.select({ ...this.setup.values, ...values, ...decided });
    const worst = (constraint: Constraint): number => {
      const gap = observed ? gapsOf(constraint, observed).reduce((a, b) => Math.max(a, b)) : Infinity;
      return Number.isNaN(gap) ? Infinity : gap;
    };
    return new Map(this.plan.requirements.flatMap(({ constraints }) => constraints.map((each) => [each, worst(each)])));
  }

  private excess({ gaps }: Sample, constraints: readonly Constraint[]): number {
    return Math.max(...constraints.map((each) => (gaps.get(each) ?? Infinity) / this.scales.size(each)));
  }

  /** From the best to the worst, and how many of them must hold. */
  private ranked({ constraints, reliability }: Requirement, samples: readonly Sample[]): [Sample[], number] {
    const order = samples.toSorted((a, b) => this.excess(a, constraints) - this.excess(b, constraints) || 0);
    return [order, Math.ceil(reliability * samples.length - 1e-9)];
  }

  private nearCritical(requirement: Requirement, samples: readonly Sample[], onlyOpen: boolean = false): Sample[] {
    const [order, needed] = this.ranked(requirement, samples);
    return [...order.keys()]
      .sort((a, b) => Math.abs(a - needed + 0.9) - Math.abs(b - needed + 0.9))
      .map((rank) => order[rank])
      .filter(({ isFull }) => !(onlyOpen && isFull))
      .slice(0, this.plan.confirmations);
  }

  /** The worst of the kept samples, and those that break a constraint of their own. */
  private deciding({ requirement: { constraints }, critical }: Verdict): Sample[] {
    const worst = Math.max(...[...critical.values()].map((sample) => this.excess(sample, constraints)));
    return [...critical].flatMap(([constraint, sample]) =>
      this.excess(sample, [constraint]) >= Math.min(0, worst) ? sample : [],
    );
  }

  private verdictOn(requirement: Requirement, samples: readonly Sample[]): Verdict {
    const { constraints } = requirement;
    const [order, needed] = this.ranked(requirement, samples);
    const kept = order.slice(0, needed);
    const holds = ({ gaps }: Sample): boolean =>
      constraints.every((each) => this.scales.allows(each, gaps.get(each) ?? Infinity));
    const worstFor = (each: Constraint): Sample =>
      kept.reduce((worst, sample) => (this.excess(sample, [each]) > this.excess(worst, [each]) ? sample : worst));
    const held = samples.filter(holds).length;
    return {
      requirement,
      held,
      isMet: held >= needed,
      kept: new Set(kept.map(({ values }) => values)),
      critical: new Map(constraints.map((each) => [each, worstFor(each)])),
    };
  }
}
