import { dot } from "../numerics/dense/vector.js";
import { longestList } from "../numerics/index-lists.js";
import type { Term } from "../numerics/problem.js";
import { CellLoop } from "../numerics/terms/cell-loop.js";
import type { BasisRows } from "./basis-rows.js";
import type { Selector } from "./trial-space.js";

/** A signed sum of a term's residuals at some states, tested against some vectors. */
export interface Probe {
  readonly select: Selector;
  readonly time: number;
  readonly states: readonly { readonly sign: number; readonly coefficients: Float64Array }[];
  readonly tests: readonly Float64Array[];
}

/** Evaluates probes on all of a term's cells together, or cell by cell. */
export class TermTester {
  private readonly loop: CellLoop;
  private readonly values: Float64Array;
  private readonly residual: Float64Array;

  constructor(
    private readonly term: Term,
    private readonly basis: BasisRows,
  ) {
    this.loop = new CellLoop(term);
    this.values = new Float64Array(longestList(term.unknowns));
    this.residual = new Float64Array(longestList(term.equations));
  }

  total({ select, time, states, tests }: Probe): Float64Array {
    select();
    const residual = new Float64Array(tests[0].length);
    for (const { sign, coefficients } of states)
      this.loop.addResidual(this.basis.expand(coefficients), time, sign, residual);
    return Float64Array.from(tests, (test) => dot(test, residual));
  }

  /** Adds `scale` times each cell's results to `out`, where those of one cell lie `stride` after the last one's. */
  byCell(
    { select, time, states, tests }: Probe,
    cells: Int32Array,
    scale: number,
    out: Float64Array,
    stride: number,
  ): void {
    const { term, values, residual } = this;
    const { equations, unknowns } = term;
    select();
    for (const { sign, coefficients } of states) {
      const state = this.basis.expand(coefficients);
      for (let place = 0; place < cells.length; place++) {
        const cell = cells[place];
        for (let entry = unknowns.starts[cell], k = 0; entry < unknowns.starts[cell + 1]; entry++)
          values[k++] = state[unknowns.indices[entry]];
        term.residual(cell, values, time, residual);
        for (let k = 0; k < tests.length; k++) {
          const test = tests[k];
          let sum = 0;
          for (let entry = equations.starts[cell], i = 0; entry < equations.starts[cell + 1]; entry++)
            sum += test[equations.indices[entry]] * residual[i++];
          out[place * stride + k] += sign * scale * sum;
        }
      }
    }
  }
}
