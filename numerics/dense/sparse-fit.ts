import { createArena } from "../arena.js";
import { range } from "../index-lists.js";

// Each pass over all the columns nominates this many, and this many of those may then enter.
const NOMINEES = 192;
const ENTRIES_PER_PASS = 12;
// A column with less than this share of its squared length outside the span of the chosen ones adds nothing.
const INDEPENDENT = 1e-11;

export interface Choice {
  readonly columns: Int32Array;
  /** All above 0. */
  readonly weights: Float64Array;
}

export interface SparseFit extends Choice {
  /** The last choice on the way whose misfit was still twice the tolerance. */
  readonly rough?: Choice;
  /** ‖A·weights − target‖ / ‖target‖ */
  readonly misfit: number;
}

/**
 * Non-negative least squares by Lawson and Hanson's active set, stopped early, so that few columns are used.
 * `fill` writes the matrix, column after column, and the target.
 */
export function sparseFit(
  rows: number,
  columns: number,
  tolerance: number,
  mostColumns: number,
  fill: (matrix: Float64Array, target: Float64Array) => void,
): SparseFit {
  const { kernels, matrix, target, residual, scores, chosen, products, weights } = createArena("The choice of cells", {
    matrix: rows * columns,
    target: rows,
    residual: rows,
    scores: columns,
    chosen: rows * (mostColumns + 1),
    products: mostColumns + 1,
    weights: mostColumns + 1,
  });
  fill(matrix, target);
  const columnOf = (j: number): Float64Array => matrix.subarray(j * rows, (j + 1) * rows);
  const dot = (a: Float64Array, b: Float64Array): number => {
    products[mostColumns] = 0;
    kernels.gemvTransposed(rows, 1, 1, a.byteOffset, rows, b.byteOffset, products.byteOffset + 8 * mostColumns);
    return products[mostColumns];
  };
  const lengths = Float64Array.from(range(0, columns), (j) => Math.sqrt(dot(columnOf(j), columnOf(j))) || Infinity);
  const goal = tolerance ** 2 * dot(target, target);
  const active: number[] = [];
  const gram = new GramFactor();
  const barred = new Set<number>();

  function enter(column: number): void {
    const count = active.length;
    const own = dot(columnOf(column), target);
    chosen.set(columnOf(column), count * rows);
    products.fill(0);
    kernels.gemvTransposed(
      rows,
      count + 1,
      1,
      chosen.byteOffset,
      rows,
      columnOf(column).byteOffset,
      products.byteOffset,
    );
    if (!gram.append(products.subarray(0, count + 1), own)) {
      barred.add(column);
      return;
    }
    weights[active.push(column) - 1] = 0;
    for (;;) {
      const wanted = gram.solve();
      const blocked = [...wanted.keys()]
        .filter((i) => wanted[i] <= 0)
        .map((i) => [i, weights[i] / (weights[i] - wanted[i]) || 0]);
      const [leaving, share] = blocked.sort((a, b) => a[1] - b[1])[0] ?? [-1, 1];
      for (const i of wanted.keys()) weights[i] += share * (wanted[i] - weights[i]);
      if (leaving < 0) break;
      if (active[leaving] === column) barred.add(column);
      weights.copyWithin(leaving, leaving + 1);
      chosen.copyWithin(leaving * rows, (leaving + 1) * rows, active.length * rows);
      active.splice(leaving, 1);
      gram.remove(leaving);
    }
    residual.set(target);
    kernels.gemv(rows, active.length, -1, chosen.byteOffset, rows, weights.byteOffset, residual.byteOffset);
  }

  const choice = (): Choice => ({ columns: Int32Array.from(active), weights: weights.slice(0, active.length) });
  let rough: Choice | undefined;
  residual.set(target);
  const isDone = (): boolean => active.length >= mostColumns || dot(residual, residual) <= goal;
  for (let pass = 0; pass < mostColumns && !isDone(); pass++) {
    scores.fill(0);
    kernels.gemvTransposed(rows, columns, 1, matrix.byteOffset, rows, residual.byteOffset, scores.byteOffset);
    for (const column of [...active, ...barred]) scores[column] = 0;
    const nominees = [...range(0, columns).filter((j) => scores[j] > 0)]
      .sort((a, b) => scores[b] / lengths[b] - scores[a] / lengths[a])
      .slice(0, NOMINEES);
    if (nominees.length === 0) break;
    for (let entry = 0; entry < ENTRIES_PER_PASS && nominees.length > 0 && !isDone(); entry++) {
      const gains = nominees.map((j) => dot(columnOf(j), residual) / lengths[j]);
      const best = gains.indexOf(Math.max(...gains));
      if (gains[best] > 0) enter(nominees.splice(best, 1)[0]);
      if (dot(residual, residual) > 4 * goal) rough = choice();
    }
  }
  return {
    ...choice(),
    rough,
    misfit: Math.sqrt(dot(residual, residual) / dot(target, target)) || 0,
  };
}

/** The Cholesky factor R of the chosen columns' Gram matrix, kept by columns, with R⁻ᵀ·Aᵀ·target. */
class GramFactor {
  private readonly columns: Float64Array[] = [];
  private readonly reduced: number[] = [];

  /** `products` are the new column's with the chosen ones and with itself, and `withTarget` that with the target. */
  append(products: Float64Array, withTarget: number): boolean {
    const count = this.columns.length;
    const column = products.slice();
    let rest = withTarget;
    for (let j = 0; j < count; j++) {
      const earlier = this.columns[j];
      let sum = column[j];
      for (let i = 0; i < j; i++) sum -= earlier[i] * column[i];
      column[j] = sum / earlier[j];
      column[count] -= column[j] ** 2;
      rest -= column[j] * this.reduced[j];
    }
    if (!(column[count] > INDEPENDENT * products[count])) return false;
    column[count] = Math.sqrt(column[count]);
    this.columns.push(column);
    this.reduced.push(rest / column[count]);
    return true;
  }

  /** Givens rotations restore the triangle. */
  remove(index: number): void {
    const { columns, reduced } = this;
    columns.splice(index, 1);
    for (let j = index; j < columns.length; j++) {
      const length = Math.hypot(columns[j][j], columns[j][j + 1]);
      const [cos, sin] = [columns[j][j] / length, columns[j][j + 1] / length];
      for (let k = j; k <= columns.length; k++) {
        const vector = k < columns.length ? columns[k] : reduced;
        const upper = vector[j];
        vector[j] = cos * upper + sin * vector[j + 1];
        vector[j + 1] = cos * vector[j + 1] - sin * upper;
      }
    }
    reduced.pop();
  }

  solve(): Float64Array {
    const solution = Float64Array.from(this.reduced);
    for (let j = solution.length - 1; j >= 0; j--) {
      const column = this.columns[j];
      solution[j] /= column[j];
      for (let i = 0; i < j; i++) solution[i] -= solution[j] * column[i];
    }
    return solution;
  }
}
