import type { Tape } from "../../numerics/tape.js";
import type { Observer } from "./run.js";

/** Copies of the initial state and of those after chosen steps. */
export class KeptStates implements Observer {
  initial: Float64Array = new Float64Array();
  /** By step, ascending. */
  readonly states: Map<number, Float64Array> = new Map();
  readonly wanted: ReadonlySet<number>;

  constructor(steps: Iterable<number>) {
    this.wanted = new Set(steps);
  }

  start(state: Float64Array): void {
    this.initial = state.slice();
  }

  /** It must have been started. */
  replay(tape: Tape): void {
    const steps = [...this.states.keys()];
    for (let i = 0, count = tape.number(steps.length); i < count; i++) {
      const step = tape.number(steps[i]);
      const state = this.states.get(step) ?? this.initial.slice();
      tape.arrays(state);
      this.states.set(step, state);
    }
  }

  step(index: number, state: Float64Array): void {
    if (this.wanted.has(index)) this.states.set(index, state.slice());
  }
}
