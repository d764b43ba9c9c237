// The linear and quadratic programs of one step, which HiGHS solves.
import type { Highs } from "highs";
import type { Matrix } from "ml-matrix";
import type { Place } from "../../../rom/places.js";
import type { Box } from "../search/trust-region.js";

// Of a row that is scaled to about 1.
const SLACK = 1e-9;
const MOST_QUADRATIC_ITERATIONS = 5000;

/** The rows from `start` up to `end`: one formula at many times. */
export interface Block {
  readonly start: number;
  readonly end: number;
}

/** Rows that are linear about a place. One that is −∞ limits nothing. */
export interface Linearized {
  readonly place: Place;
  readonly values: Float64Array;
  /** By axis, and then by row. */
  readonly slopes: readonly Float64Array[];
}

/** Make the worst row of `lowered` least, but not below `floor`, while no row of `held` exceeds `level`. */
export interface Subproblem {
  readonly lowered: readonly Block[];
  readonly floor?: number;
  readonly held?: readonly Block[];
  readonly level?: number;
  /** Positive definite. It adds ½ dᵀBd for a move d. */
  readonly curvature?: Matrix;
  readonly box: Box;
}

export interface Step {
  readonly place: Place;
  /** The worst of the lowered rows there, with the curvature's part. */
  readonly least: number;
  /** By row, for those that bind: what `least` would gain if that row were lower by 1. */
  readonly multipliers: ReadonlyMap<number, number>;
  /** By axis: positive where the box's lower end binds, and negative where its upper end does. */
  readonly pressures: readonly number[];
}

/** Undefined where the held rows cannot be met, or HiGHS gives up. */
export type Solver = (rows: Linearized, subproblem: Subproblem) => Step | undefined;

let loading: Promise<Highs> | undefined;

export async function loadSolver(): Promise<Solver> {
  // Its types describe the CommonJS build, where the loader lies one level deeper.
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  const highs = await loading;
  return (rows, subproblem) => solveByGeneration(highs, rows, subproblem);
}

export function rowsAt({ place: from, values, slopes }: Linearized, place: Place): Float64Array {
  const moved = values.slice();
  for (const [axis, slope] of slopes.entries())
    for (let row = 0; row < moved.length; row++) moved[row] += slope[row] * (place[axis] - from[axis]);
  return moved;
}

export function worstRow(values: Float64Array, { start, end }: Block): number {
  let worst = start;
  for (let row = start + 1; row < end; row++) if (values[row] > values[worst]) worst = row;
  return worst;
}

export function worstOf(values: Float64Array, blocks: readonly Block[], floor: number = -Infinity): number {
  return blocks.reduce((most, block) => Math.max(most, values[worstRow(values, block)]), floor);
}

/** Of a block's thousands of nearly parallel rows only a few bind. So each pass adds the worst that the last one broke. */
function solveByGeneration(highs: Highs, rows: Linearized, subproblem: Subproblem): Step | undefined {
  const { lowered, held = [], level = 0, floor } = subproblem;
  const chosen = new Map<number, boolean>();
  const choose = (values: Float64Array, blocks: readonly Block[], most: number): void => {
    for (const row of blocks.map((block) => worstRow(values, block)))
      if (values[row] > most) chosen.set(row, blocks === lowered);
  };
  for (const blocks of [lowered, held]) choose(rows.values, blocks, -Infinity);
  for (;;) {
    const { size } = chosen;
    const found = solveChosen(highs, rows, subproblem, chosen);
    if (!found) return undefined;
    const values = rowsAt(rows, found.place);
    choose(values, lowered, found.worst + SLACK);
    choose(values, held, level + SLACK);
    if (chosen.size > size) continue;
    const move = found.place.map((at, axis) => at - rows.place[axis]);
    const bend = move.reduce(
      (sum, a, i) => move.reduce((inner, b, j) => inner + a * b * (subproblem.curvature?.get(i, j) ?? 0), sum),
      0,
    );
    return { ...found, least: worstOf(values, lowered, floor) + bend / 2 };
  }
}

/** The unknowns are the move, and a bound on the lowered rows. `chosen` tells whether each row is one of those. */
function solveChosen(
  highs: Highs,
  { place, values, slopes }: Linearized,
  { floor = -Infinity, level = 0, curvature, box }: Subproblem,
  chosen: ReadonlyMap<number, boolean>,
): (Omit<Step, "least"> & { worst: number }) | undefined {
  const [rows, axes] = [[...chosen.keys()], [...place.keys()]];
  const columns = [...axes, axes.length];
  // A decision that changes nothing stays where it is.
  const reach = (ends: Place): number[] =>
    axes.map((axis) => (slopes[axis].some((slope) => slope !== 0) ? ends[axis] - place[axis] : 0));
  const lowerTriangle = axes.map((axis) => axes.slice(axis));
  const data = {
    numCols: columns.length,
    numRows: rows.length,
    colCost: [...axes.map(() => 0), 1],
    colLower: [...reach(box.lower), floor],
    colUpper: [...reach(box.upper), Infinity],
    rowLower: rows.map(() => -Infinity),
    rowUpper: rows.map((row) => (chosen.get(row) ? 0 : level) - values[row]),
    matrix: {
      format: "csr" as const,
      numRows: rows.length,
      numCols: columns.length,
      starts: [0, ...rows.map((_, index) => (index + 1) * columns.length)],
      indices: rows.flatMap(() => columns),
      values: rows.flatMap((row) => [...slopes.map((slope) => slope[row]), chosen.get(row) ? -1 : 0]),
    },
    hessian: curvature && {
      format: "triangular" as const,
      dimension: columns.length,
      starts: [0, ...columns.map((column) => lowerTriangle.slice(0, column + 1).flat().length)],
      indices: lowerTriangle.flat(),
      values: lowerTriangle.flatMap((below, column) => below.map((row) => curvature.get(row, column))),
    },
  };
  return highs.withModel((model) => {
    model.options.set({
      output_flag: false,
      primal_feasibility_tolerance: SLACK,
      small_matrix_value: 1e-12,
      qp_iteration_limit: MOST_QUADRATIC_ITERATIONS,
    });
    const isRefused = model.raw.passModel(data).status < 0 || model.raw.run().status < 0;
    if (isRefused || model.getModelStatus() !== highs.constants.modelStatus.optimal) return undefined;
    const { colValue, colDual, rowDual } = model.getSolution();
    return {
      place: axes.map((axis) => {
        const at = place[axis] + colValue[axis];
        return [box.lower[axis], box.upper[axis]].find((end, side) => (side ? end - at : at - end) < 1e-12) ?? at;
      }),
      worst: colValue[axes.length],
      multipliers: new Map(rows.flatMap((row, index) => (rowDual[index] < 0 ? [[row, -rowDual[index]]] : []))),
      pressures: axes.map((axis) => colDual[axis]),
    };
  });
}
