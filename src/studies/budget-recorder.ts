import { Budget, type BudgetLine } from "../../fullorder/budget/budget.js";
import type { FullModel } from "../../fullorder/full-model.js";
import type { FieldName } from "../../fullorder/unknowns.js";
import type { StepWeights } from "../../numerics/solve/schemes.js";
import type { Tape } from "../../numerics/tape.js";
import type { Observer } from "../execution/run.js";
import type { Setup } from "../model/setup.js";

export interface RecordedBudget {
  /** As in the tables and the JSON. */
  readonly name: string;
  readonly title: string;
  readonly quantity: "water" | "solute" | "heat";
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

type Heading = Pick<RecordedBudget, "name" | "title" | "quantity">;

/** One field of one budget. */
interface Page extends Heading {
  readonly budget: Budget;
  readonly field: FieldName;
  readonly closures: Float64Array;
  readonly lines: { source: BudgetLine; kept: { -readonly [Key in keyof RecordedLine]: RecordedLine[Key] } }[];
}

function headingOf({ aquifer }: FullModel, field: FieldName, lake?: string): Heading {
  if (field === "interface") return { name: "saltwater", title: "salt water", quantity: "water" };
  const quantity = field === "head" ? "water" : aquifer.heat ? "heat" : "solute";
  if (lake !== undefined) return { name: `${lake}.${quantity}`, title: `${quantity} in ${lake}`, quantity };
  return { name: quantity, title: aquifer.seawater ? "fresh water" : quantity, quantity };
}

/** Keeps the budgets of the aquifer and of each lake, for every step. */
export class BudgetRecorder implements Observer {
  private readonly books: Budget[];
  private readonly pages: Page[];
  private steps = 0;

  constructor(private readonly setup: Setup) {
    const { model, schedule } = setup;
    const series = (): Float64Array => new Float64Array(schedule.times.length);
    const keepers = [{ ...model, name: undefined }, ...(model.lakes ?? [])];
    this.books = keepers.map(({ ledger, accounts }) => new Budget(ledger, accounts, schedule.scheme === "steady"));
    this.pages = this.books.flatMap((budget, index) =>
      model.unknowns.fields.map((field) => ({
        ...headingOf(model, field, keepers[index].name),
        budget,
        field,
        closures: series(),
        lines: budget.lines
          .filter((line) => line.field === field)
          .map((source) => ({
            source,
            kept: {
              name: source.name,
              internal: source.internal,
              totalIn: 0,
              totalOut: 0,
              rateIn: series(),
              rateOut: series(),
            },
          })),
      })),
    );
  }

  start(state: Float64Array): void {
    for (const budget of this.books) budget.start(state);
  }

  substep(state: Float64Array, time: number, weights: StepWeights): void {
    for (const budget of this.books) budget.addStep(state, time, weights);
  }

  step(index: number): void {
    const { model, schedule } = this.setup;
    const length = schedule.times[index] - (schedule.times[index - 1] ?? 0) || 1;
    for (const { budget, field, quantity, closures, lines } of this.pages) {
      // The equations hold heat as the volume of water that it would warm by one degree.
      const unit = quantity === "heat" ? (model.aquifer.heat?.waterCapacity ?? 1) : 1;
      for (const { source, kept } of lines) {
        const [totalIn, totalOut] = [unit * source.totalIn, unit * source.totalOut];
        kept.rateIn[index] = (totalIn - kept.totalIn) / length;
        kept.rateOut[index] = (totalOut - kept.totalOut) / length;
        [kept.totalIn, kept.totalOut] = [totalIn, totalOut];
      }
      closures[index] = budget.closure(field, model.scales.negligible[field]);
    }
    this.steps = index + 1;
  }

  replay(tape: Tape): void {
    this.steps = tape.number(this.steps);
    for (const budget of this.books) budget.replay(tape);
    for (const { closures, lines } of this.pages) {
      for (const { kept } of lines) [kept.totalIn, kept.totalOut] = [kept.totalIn, kept.totalOut].map(tape.number);
      const series = [closures, ...lines.flatMap(({ kept }) => [kept.rateIn, kept.rateOut])];
      tape.arrays(...series.map((values) => values.subarray(0, this.steps)));
    }
  }

  budgets(): RecordedBudget[] {
    const done = (series: Float64Array): Float64Array => series.subarray(0, this.steps);
    return this.pages.map(({ name, title, quantity, closures, lines }) => ({
      name,
      title,
      quantity,
      closures: done(closures),
      closure: closures[this.steps - 1] ?? 0,
      lines: lines.map(({ kept }) => ({ ...kept, rateIn: done(kept.rateIn), rateOut: done(kept.rateOut) })),
    }));
  }
}
