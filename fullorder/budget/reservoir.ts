import { sortedUnion } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Tape } from "../../numerics/tape.js";
import { CellLoop, termWeight } from "../../numerics/terms/cell-loop.js";

/** What some storage terms hold, equation by equation. */
export class Reservoir {
  readonly rows: Int32Array;
  /** Between the last two measurements. */
  readonly changes: Float64Array;
  private readonly amounts: Float64Array;
  private readonly loops: CellLoop[];

  constructor(
    terms: readonly Term[],
    private readonly scratch: Float64Array,
  ) {
    this.rows = sortedUnion(terms.map((term) => term.equations.indices));
    [this.changes, this.amounts] = [0, 1].map(() => new Float64Array(this.rows.length));
    this.loops = terms.map((term) => new CellLoop(term));
  }

  replay(tape: Tape): void {
    tape.arrays(this.amounts);
  }

  measure(state: Float64Array, time: number): void {
    const { rows, scratch, amounts, changes } = this;
    scratch.fill(0);
    for (const loop of this.loops) loop.addResidual(state, time, termWeight(loop.term, time, 1, 0), scratch);
    for (let i = 0; i < rows.length; i++) {
      changes[i] = scratch[rows[i]] - amounts[i];
      amounts[i] = scratch[rows[i]];
    }
  }
}
