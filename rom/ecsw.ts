import { type Choice, sparseFit } from "../numerics/dense/sparse-fit.js";
import { listCount, range } from "../numerics/index-lists.js";
import type { Problem, Term } from "../numerics/problem.js";
import { randomSigns } from "../numerics/random.js";
import { spreadSteps } from "../numerics/solve/steps.js";
import { BasisRows } from "./basis-rows.js";
import type { CellSample, WeightedCells } from "./local-terms.js";
import { type Probe, TermTester } from "./term-tester.js";
import { coefficientStarts, type Selector, type TrialSpace } from "./trial-space.js";

// A term with no more cells than this is kept whole.
const FEW_CELLS = 48;
export const MOST_CELLS = 1000;
export const CANDIDATES_PER_CELL = 7;
// Conditions per cell that may be chosen, so that the weights cannot merely memorise them.
export const CONDITIONS_PER_CELL = 3;
// The probes that judge which cells matter.
const SURVEYED = 40;
// Faint modes hardly show in a residual. If the cells also missed their stiffness, such modes would run wild.
export const SLOPE_PROBES = 48;
const SLOPE_MISFIT = 0.2;
const SLOPE_STEP = 1e-5;

/** A state that the surrogate is to meet. */
export interface Example {
  readonly select: Selector;
  readonly time: number;
  readonly coefficients: Float64Array;
}

export function isSampled({ degree, equations }: Term): boolean {
  return degree === "general" && listCount(equations) > FEW_CELLS;
}

/**
 * Energy-conserving sampling and weighting (Farhat, Avery, Chapman and Cortial 2014): for each general term, a few
 * cells with positive weights whose projected residual matches the whole term's, and roughly its Jacobian too. Each
 * example is tested against a few random blends of the modes, not each mode, and a large mesh offers only some cells.
 */
export function sampleCells(
  problem: Problem,
  space: TrialSpace,
  examples: readonly Example[],
  tolerance: number,
  mostCells: number = MOST_CELLS,
): CellSample[] {
  const terms = problem.terms.filter(isSampled);
  if (terms.length === 0 || examples.length === 0) return [];
  const basis = new BasisRows(space);
  const signs = randomSigns(1);
  const starts = coefficientStarts(space);
  const blend = (size: (field: number, mode: number) => number): Float64Array => {
    const shares = new Float64Array(starts[starts.length - 1]);
    for (const [field, { modes }] of space.fields.entries())
      for (let j = 0; j < modes.columns; j++) shares[starts[field] + j] = signs() * size(field, j);
    return shares;
  };
  const count = 2 * Math.max(8, ...space.fields.map(({ modes }) => modes.columns));
  // The leading modes carry the solution, and an error in a later one is damped sooner.
  const tests = Array.from({ length: count }, () =>
    basis.expand(blend((_, mode) => 1 / Math.sqrt(1 + mode))).map((value, i) => value - space.offset[i]),
  );
  const residuals = examples.map(({ coefficients, ...when }) => ({ ...when, states: [{ sign: 1, coefficients }] }));
  return terms.flatMap((term) => {
    const own = problem.fields.map((_, field) => actsOn(term, space, field));
    const slopes = Array.from({ length: SLOPE_PROBES }, (_, index) => {
      const { coefficients, ...when } = examples[Math.floor(((index + 0.5) * examples.length) / SLOPE_PROBES)];
      const step = blend((field) => (own[field] ? SLOPE_STEP * problem.fields[field].scale : 0));
      const moved = coefficients.map((value, i) => value + step[i]);
      return {
        ...when,
        states: [
          { sign: 1, coefficients: moved },
          { sign: -1, coefficients },
        ],
      };
    });
    return sampleTerm(term, new TermTester(term, basis), [residuals, slopes], tests, tolerance, mostCells) ?? [];
  });
}

function actsOn({ equations }: Term, { fields }: TrialSpace, field: number): boolean {
  const first = fields.slice(0, field).reduce((sum, { modes }) => sum + modes.rows, 0);
  return equations.indices.some((row) => row >= first && row < first + fields[field].modes.rows);
}

/** Undefined for a term that resists sampling, and is small enough to be kept whole. */
function sampleTerm(
  term: Term,
  tester: TermTester,
  [residuals, slopes]: readonly Omit<Probe, "tests">[][],
  tests: readonly Float64Array[],
  tolerance: number,
  mostCells: number,
): CellSample | undefined {
  const cellCount = listCount(term.equations);
  const most = Math.min(mostCells, Math.ceil(0.6 * cellCount));
  const width = Math.min(tests.length, Math.ceil((CONDITIONS_PER_CELL * most) / (residuals.length + slopes.length)));
  const probes = [...residuals, ...slopes].map((probe, index) => ({
    ...probe,
    tests: Array.from({ length: width }, (_, k) => tests[(index * width + k) % tests.length]),
  }));
  const totals = probes.map((probe) => tester.total(probe));
  const slopeWeight = (tolerance / SLOPE_MISFIT) * Math.sqrt(residuals.length / slopes.length);
  const scales = [
    ...scalesOf(totals.slice(0, residuals.length)),
    ...scalesOf(totals.slice(residuals.length)).map((scale) => slopeWeight * scale),
  ];
  const candidates = candidatesOf(
    tester,
    probes.slice(0, residuals.length),
    cellCount,
    CANDIDATES_PER_CELL * mostCells,
  );
  const rows = width * probes.length;
  const fit = sparseFit(rows, candidates.length, tolerance, most, (matrix, target) => {
    for (const [index, probe] of probes.entries()) {
      for (let k = 0; k < width; k++) target[index * width + k] = scales[index] * totals[index][k];
      tester.byCell(probe, candidates, scales[index], matrix.subarray(index * width), rows);
    }
  });
  if (fit.misfit > tolerance && cellCount <= 2 * mostCells) return undefined;
  const cellsOf = ({ columns, weights }: Choice): WeightedCells => ({
    cells: columns.map((column) => candidates[column]),
    weights,
  });
  return { term: term.name, ...cellsOf(fit), rough: fit.rough && cellsOf(fit.rough) };
}

/** The first moments of a run are far larger than the rest, and must not drown it. */
function scalesOf(totals: readonly Float64Array[]): number[] {
  const sizes = totals.map((values) => Math.hypot(...values));
  const typical = sizes.toSorted((a, b) => a - b)[sizes.length >> 1] || Math.max(...sizes) || 1;
  return sizes.map((size) => 1 / Math.hypot(size, typical));
}

/** On a large mesh, cells become candidates at even strides of their share in the sums. */
function candidatesOf(tester: TermTester, probes: readonly Probe[], cellCount: number, most: number): Int32Array {
  const cells = range(0, cellCount);
  if (cellCount <= most) return cells;
  const width = probes[0].tests.length;
  const [importance, results] = [new Float64Array(cellCount), new Float64Array(cellCount * width)];
  for (const index of spreadSteps(probes.length, SURVEYED)) {
    tester.byCell(probes[index], cells, 1, results.fill(0), width);
    for (let i = 0; i < results.length; i++) importance[Math.floor(i / width)] += results[i] * results[i];
  }
  const shares = importance.map((squares) => squares ** 0.25);
  const stride = shares.reduce((sum, share) => sum + share) / most;
  let gathered = 0;
  return cells.filter((cell) => {
    gathered += shares[cell];
    if (shares[cell] === 0 || gathered < stride) return false;
    gathered = Math.min(gathered - stride, stride);
    return true;
  });
}
