import { Budget } from "../../fullorder/budget/budget.js";
import type { FieldName } from "../../fullorder/unknowns.js";
import type { StepWeights } from "../../numerics/solve/schemes.js";
import type { Observer } from "../execution/run.js";
import type { Setup } from "../model/setup.js";

const BUDGET_FIELDS = { water: "head", solute: "concentration" } as const satisfies Record<string, FieldName>;
export type BudgetName = keyof typeof BUDGET_FIELDS;

export interface RecordedBudget {
  readonly name: BudgetName;
  /** For the run up to each step. */
  readonly closures: Float64Array;
  readonly closure: number;
  readonly lines: readonly RecordedLine[];
}

export interface RecordedLine {
  readonly name: string;
  readonly internal: boolean;
  readonly totalIn: number;
  readonly totalOut: number;
  /** Means over each step, both ≥ 0. */
  readonly rateIn: Float64Array;
  readonly rateOut: Float64Array;
}

/** Keeps the water and solute budgets of every step. */
export class BudgetRecorder implements Observer {
  private readonly budget: Budget;
  private readonly lines: { -readonly [Key in keyof RecordedLine]: RecordedLine[Key] }[];
  private readonly closures: Record<FieldName, Float64Array>;
  private steps = 0;

  constructor(private readonly setup: Setup) {
    const { model, schedule } = setup;
    const series = (): Float64Array => new Float64Array(schedule.times.length);
    this.budget = new Budget(model.ledger, model.accounts, schedule.scheme === "steady");
    this.lines = this.budget.lines.map(({ name, internal }) => ({
      name,
      internal,
      totalIn: 0,
      totalOut: 0,
      rateIn: series(),
      rateOut: series(),
    }));
    this.closures = { head: series(), concentration: series() };
  }

  start(state: Float64Array): void {
    this.budget.start(state);
  }

  substep(state: Float64Array, time: number, weights: StepWeights): void {
    this.budget.addStep(state, time, weights);
  }

  step(index: number): void {
    const { model, schedule } = this.setup;
    const length = schedule.times[index] - (schedule.times[index - 1] ?? 0) || 1;
    for (const [i, line] of this.lines.entries()) {
      const { totalIn, totalOut } = this.budget.lines[i];
      line.rateIn[index] = (totalIn - line.totalIn) / length;
      line.rateOut[index] = (totalOut - line.totalOut) / length;
      [line.totalIn, line.totalOut] = [totalIn, totalOut];
    }
    for (const field of model.unknowns.fields)
      this.closures[field][index] = this.budget.closure(field, model.scales.negligible[field]);
    this.steps = index + 1;
  }

  budgets(): RecordedBudget[] {
    const done = (series: Float64Array): Float64Array => series.subarray(0, this.steps);
    const kept = Object.entries(BUDGET_FIELDS).filter(([, field]) => this.setup.model.unknowns.has(field));
    return kept.map(([name, field]) => ({
      name: name as BudgetName,
      closures: done(this.closures[field]),
      closure: this.closures[field][this.steps - 1] ?? 0,
      lines: this.lines
        .filter((_, i) => this.budget.lines[i].field === field)
        .map((line) => ({ ...line, rateIn: done(line.rateIn), rateOut: done(line.rateOut) })),
    }));
  }
}
