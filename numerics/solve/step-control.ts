import { subtract } from "../dense/vector.js";
import type { System } from "../system.js";
import type { Tape } from "../tape.js";
import { CorrectionNorm } from "./correction-norm.js";
import type { Extrapolator } from "./extrapolator.js";
import type { TimeScheme } from "./schemes.js";

// What a step adds to the error, as a share of its gap to an extrapolation of the same order (Milne's device).
// BDF2 carries a third of each local error into the next step, which makes its 2/9 into 1/3.
const ERROR_SHARES: Record<TimeScheme, number> = { "backward-euler": 1 / 2, bdf2: 1 / 3, "crank-nicolson": 1 / 12 };
const SAFETY = 0.8;
// The first step after a start or a jump has no history to be judged by, so it is this share of the step asked for.
const FIRST_SHARE = 2 ** -12;

/** Chooses the length of steps so that each adds no more than a tolerance to the error. */
export class StepControl {
  private readonly norm: CorrectionNorm;
  private readonly gap: Float64Array;
  private length = 0;
  private accepted = 0;

  constructor(
    system: System,
    private readonly extrapolator: Extrapolator,
    private readonly tolerance: number,
  ) {
    this.norm = new CorrectionNorm(system);
    this.gap = new Float64Array(system.initial.length);
  }

  replay(tape: Tape): void {
    this.length = tape.number(this.length);
    this.accepted = tape.number(this.accepted);
  }

  restart(): void {
    this.length = 0;
    this.accepted = 0;
  }

  /** Divides the way to `end` evenly, so that no sliver is left. */
  nextTime(now: number, end: number): number {
    this.length ||= FIRST_SHARE * (end - now);
    const parts = Math.ceil((end - now) / this.length - 1e-9);
    return parts <= 1 ? end : now + (end - now) / parts;
  }

  schemeFor(wanted: TimeScheme): TimeScheme {
    return this.accepted < 3 ? "backward-euler" : wanted;
  }

  shorten(failedLength: number): void {
    this.length = failedLength / 4;
  }

  /** Judges a solved step, and sets the length of the next try. */
  accepts(solution: Float64Array, time: number, length: number, scheme: TimeScheme): boolean {
    const order = scheme === "backward-euler" ? 1 : 2;
    // The state before a jump is no guide to those after it, so the history counts from the first step.
    if (this.accepted <= order) {
      this.accepted++;
      return true;
    }
    this.extrapolator.predict(time, this.gap, order);
    subtract(solution, 1, this.gap, this.gap);
    this.norm.rescale(solution);
    const excess = (ERROR_SHARES[scheme] * this.norm.of(this.gap)) / this.tolerance;
    const factor = SAFETY * excess ** (-1 / (order + 1));
    // The length changes only by halves and doubles or more, so that factorisations stay of use.
    if (excess > 1) this.length = length * Math.max(0.1, Math.min(0.5, factor));
    else if (factor >= 2) this.length = Math.max(this.length, 2 * length);
    if (excess <= 1) this.accepted++;
    return excess <= 1;
  }
}
