import { type Choice, sparseFit } from "../numerics/dense/sparse-fit.js";
import { listCount, longestList, range } from "../numerics/index-lists.js";
import type { Problem, Term } from "../numerics/problem.js";
import { randomSigns } from "../numerics/random.js";
import { spreadSteps } from "../numerics/solve/steps.js";
import { CellLoop } from "../numerics/terms/cell-loop.js";
import { BasisRows } from "./basis-rows.js";
import type { CellSample, WeightedCells } from "./local-terms.js";
import { coefficientStarts, type Selector, type TrialSpace } from "./trial-space.js";

// A term with no more cells than this is kept whole.
const FEW_CELLS = 48;
const MOST_CELLS = 1000;
const MOST_CANDIDATES = 7000;
// Conditions per cell that may be chosen, so that the weights cannot merely memorise them.
const CONDITIONS_PER_CELL = 3;
// The examples that judge which cells matter.
const SURVEYED = 40;

/** A state that the surrogate is to meet. */
export interface Example {
  readonly select: Selector;
  readonly time: number;
  readonly coefficients: Float64Array;
}

/**
 * Energy-conserving sampling and weighting (Farhat, Avery, Chapman and Cortial 2014): for each general term, a few
 * cells with positive weights whose projected residual matches the whole term's. Each example is tested against a few
 * random blends of the modes, not each mode, and a large mesh offers only a sample of its cells.
 */
export function sampleCells(
  problem: Problem,
  space: TrialSpace,
  examples: readonly Example[],
  tolerance: number,
): CellSample[] {
  const terms = problem.terms.filter((term) => term.degree === "general" && listCount(term.equations) > FEW_CELLS);
  if (terms.length === 0 || examples.length === 0) return [];
  const basis = new BasisRows(space);
  const signs = randomSigns(1);
  const starts = coefficientStarts(space);
  const blend = (): Float64Array => {
    const shares = new Float64Array(starts[starts.length - 1]);
    // The leading modes carry the solution, and an error in a later one is damped sooner.
    for (const [field, { modes }] of space.fields.entries())
      for (let j = 0; j < modes.columns; j++) shares[starts[field] + j] = signs() / Math.sqrt(1 + j);
    return basis.expand(shares).map((value, i) => value - space.offset[i]);
  };
  const blends = Array.from({ length: 2 * Math.max(8, ...space.fields.map(({ modes }) => modes.columns)) }, blend);

  return terms.flatMap((term) => {
    const cellCount = listCount(term.equations);
    const most = Math.min(MOST_CELLS, Math.ceil(0.6 * cellCount));
    const perExample = Math.min(blends.length, Math.ceil((CONDITIONS_PER_CELL * most) / examples.length));
    const tester = new TermTester(term, basis, blends, perExample);
    const totals = examples.map((example, index) => tester.total(example, index));
    const scales = scalesOf(totals);
    const candidates = candidatesOf(tester, examples, cellCount);
    const rows = perExample * examples.length;
    const fit = sparseFit(rows, candidates.length, tolerance, most, (matrix, target) => {
      for (const [index, example] of examples.entries()) {
        target.set(
          totals[index].map((total) => total * scales[index]),
          index * perExample,
        );
        tester.visit(example, index, candidates, (column, values) => {
          for (let k = 0; k < perExample; k++)
            matrix[column * rows + index * perExample + k] = scales[index] * values[k];
        });
      }
    });
    // A term that resists sampling, and is not large, is better kept whole.
    if (fit.misfit > tolerance && cellCount <= 2 * MOST_CELLS) return [];
    const cellsOf = ({ columns, weights }: Choice): WeightedCells => ({
      cells: columns.map((column) => candidates[column]),
      weights,
    });
    return { term: term.name, ...cellsOf(fit), rough: fit.rough && cellsOf(fit.rough) };
  });
}

/** Tests the residuals of a term's cells against blends of the modes. */
class TermTester {
  private readonly loop: CellLoop;
  private readonly values: Float64Array;
  private readonly residual: Float64Array;

  constructor(
    private readonly term: Term,
    private readonly basis: BasisRows,
    private readonly blends: readonly Float64Array[],
    readonly perExample: number,
  ) {
    this.loop = new CellLoop(term);
    this.values = new Float64Array(longestList(term.unknowns));
    this.residual = new Float64Array(longestList(term.equations));
  }

  /** The sums over all cells. */
  total({ select, time, coefficients }: Example, index: number): Float64Array {
    select();
    const state = this.basis.expand(coefficients);
    const residual = new Float64Array(state.length);
    this.loop.addResidual(state, time, 1, residual);
    return Float64Array.from(this.blendsFor(index), (blend) => {
      let sum = 0;
      for (let i = 0; i < blend.length; i++) sum += blend[i] * residual[i];
      return sum;
    });
  }

  visit(
    { select, time, coefficients }: Example,
    index: number,
    cells: Int32Array,
    take: (place: number, tested: Float64Array) => void,
  ): void {
    const { term, values, residual, perExample } = this;
    const { equations, unknowns } = term;
    const blends = this.blendsFor(index);
    const tested = new Float64Array(perExample);
    select();
    const state = this.basis.expand(coefficients);
    for (let place = 0; place < cells.length; place++) {
      const cell = cells[place];
      for (let entry = unknowns.starts[cell], k = 0; entry < unknowns.starts[cell + 1]; entry++)
        values[k++] = state[unknowns.indices[entry]];
      term.residual(cell, values, time, residual);
      for (let k = 0; k < perExample; k++) {
        const blend = blends[k];
        let sum = 0;
        for (let entry = equations.starts[cell], i = 0; entry < equations.starts[cell + 1]; entry++)
          sum += blend[equations.indices[entry]] * residual[i++];
        tested[k] = sum;
      }
      take(place, tested);
    }
  }

  private blendsFor(index: number): Float64Array[] {
    const { blends, perExample } = this;
    return Array.from({ length: perExample }, (_, k) => blends[(index * perExample + k) % blends.length]);
  }
}

/** The first moments of a run are far larger than the rest, and must not drown it. */
function scalesOf(totals: readonly Float64Array[]): number[] {
  const sizes = totals.map((values) => Math.hypot(...values));
  const typical = sizes.toSorted((a, b) => a - b)[sizes.length >> 1] || Math.max(...sizes) || 1;
  return sizes.map((size) => 1 / Math.hypot(size, typical));
}

/** On a large mesh, cells become candidates at even strides of their share in the sums. */
function candidatesOf(tester: TermTester, examples: readonly Example[], cellCount: number): Int32Array {
  const cells = range(0, cellCount);
  if (cellCount <= MOST_CANDIDATES) return cells;
  const importance = new Float64Array(cellCount);
  for (const index of spreadSteps(examples.length, SURVEYED)) {
    tester.visit(examples[index], index, cells, (cell, values) => {
      for (let k = 0; k < values.length; k++) importance[cell] += values[k] * values[k];
    });
  }
  const shares = importance.map((squares) => squares ** 0.25);
  const stride = shares.reduce((sum, share) => sum + share) / MOST_CANDIDATES;
  let gathered = 0;
  return cells.filter((cell) => {
    gathered += shares[cell];
    if (shares[cell] === 0 || gathered < stride) return false;
    gathered = Math.min(gathered - stride, stride);
    return true;
  });
}
