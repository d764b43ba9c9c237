// The cases of a problem, side by side as one model.
import type { Control } from "../../execution/progress.js";
import type { Ranged, Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import type { FullRuns, Observe, Observed } from "../search/full-runs.js";
import { LocalModel, type Visit } from "../search/local-model.js";
import type { Guide } from "../search/trust-region.js";
import type { StudyMeans } from "../study.js";
import type { Case } from "./criteria.js";

/** A full run of each case. With --full no states are kept, and `visits` is empty. */
export interface CaseRuns {
  readonly observed: Observed;
  readonly visits: readonly Visit[];
}

/** The study's ways to evaluate the model. It keeps a surrogate for each case, and repeats no recent full run. */
export class Models {
  /** Shared by all the surrogates, which count their runs in it. */
  private readonly tally = { count: 0 };
  private locals: Map<Values, LocalModel> = new Map();
  private readonly recent: Map<string, { observed: Observed; visit?: Visit } | undefined> = new Map();
  private room = 0;

  constructor(
    private readonly setup: Setup,
    private readonly decisions: readonly Ranged[],
    readonly means: StudyMeans,
    readonly runs: FullRuns,
    private readonly control: Control,
  ) {}

  get reduced(): { count: number; modes: readonly number[] } | undefined {
    const [first] = this.locals.values();
    return first && { count: this.tally.count, modes: first.modes };
  }

  local(parameters: readonly Ranged[]): LocalModel {
    return new LocalModel(this.setup, parameters, this.runs, this.control, {
      given: this.means.given,
      tally: this.tally,
    });
  }

  /** Undefined where the run fails. */
  async fullRun(values: Values): Promise<{ observed: Observed; visit?: Visit } | undefined> {
    const key = JSON.stringify(Object.entries(values).sort());
    const run = this.recent.has(key) ? this.recent.get(key) : await this.runAnew(values);
    this.recent.delete(key);
    this.recent.set(key, run);
    for (const old of [...this.recent.keys()].slice(0, -this.room)) this.recent.delete(old);
    return run;
  }

  /** With --full the guide is the full model itself. `spare` more runs than the cases need are remembered. */
  guide(cases: readonly Case[], spare: number): Guide<CaseRuns> {
    const { isFull } = this.means;
    const locals = isFull ? [] : cases.map(({ values }) => this.locals.get(values) ?? this.local(this.decisions));
    this.locals = new Map(locals.map((local, index) => [cases[index].values, local]));
    this.room = 2 * cases.length + spare;
    const fully: Observe = (scenarios) =>
      Promise.all(scenarios.map(async (values) => (await this.fullRun(values))?.observed));
    return {
      observe: async (scenarios) => {
        const results = await Promise.all(
          cases.map(({ values }, index) =>
            (locals[index]?.observe ?? fully)(scenarios.map((decided) => ({ ...values, ...decided }))),
          ),
        );
        return scenarios.map((_, i) => allOf(results.map((result) => result[i]))?.flat());
      },
      visit: async (decided) => {
        const runs = allOf(await Promise.all(cases.map(({ values }) => this.fullRun({ ...values, ...decided }))));
        return (
          runs && { observed: runs.flatMap((run) => run.observed), visits: runs.flatMap((run) => run.visit ?? []) }
        );
      },
      centreOn: async (centre, others = []) => {
        for (const [index, local] of locals.entries())
          await local.centreOn(
            centre.visits[index],
            others.map(({ visits }) => visits[index]),
          );
      },
      sharpen: () => {
        for (const local of locals) local.sharpen();
      },
    };
  }

  private async runAnew(values: Values): Promise<{ observed: Observed; visit?: Visit } | undefined> {
    if (this.means.isFull) {
      const [observed] = await this.runs.observe([values]);
      return observed && { observed };
    }
    const visit = await this.local([]).visit(values);
    return visit && { observed: visit.observed, visit };
  }
}

function allOf<Item>(items: readonly (Item | undefined)[]): Item[] | undefined {
  const present = items.filter((item) => item !== undefined);
  return present.length === items.length ? present : undefined;
}
