import { type Arena, createArena } from "../numerics/arena.js";
import { columnsOf } from "../numerics/dense/matrix.js";
import { range } from "../numerics/index-lists.js";
import type { SparseMatrix } from "../numerics/sparse/matrix.js";
import { coefficientStarts, type TrialSpace } from "./trial-space.js";

// J·V is formed this many rows at a time, so that it stays in the cache.
const PANEL_ROWS = 128;

/** One field's part of the basis: `rows` × `columns`, and the addresses of its data and its two vectors. */
interface Block {
  readonly firstRow: number;
  readonly rows: number;
  readonly firstColumn: number;
  readonly columns: number;
  readonly vectors: number;
  /** The same, row by row. */
  readonly byRows: number;
  readonly long: number;
  readonly short: number;
}

type Buffers = Arena<{
  vectors: number[];
  byRows: number[];
  long: number;
  short: number;
  starts: Int32Array;
  indices: Int32Array;
  values: number;
  product: number;
  projected: number;
}>;

/** The rows of a trial space's basis V that belong to some unknowns, or to all: V·a, Vᵀ·r and Vᵀ·J·V on those. */
export class BasisRows {
  private readonly offset: Float64Array;
  private readonly blocks: Block[];
  private readonly buffers: Buffers;

  /** `unknowns` must ascend. `matrixEntries` is the most that `addMatrixProjection` will be given. */
  constructor(space: TrialSpace, unknowns: Int32Array = range(0, space.offset.length), matrixEntries = 0) {
    const columnStarts = coefficientStarts(space);
    const size = columnStarts[space.fields.length];
    let firstUnknown = 0;
    const rowsByField = space.fields.map(({ modes }) => {
      const first = firstUnknown;
      firstUnknown += modes.rows;
      return unknowns
        .filter((unknown) => unknown >= first && unknown < first + modes.rows)
        .map((unknown) => unknown - first);
    });
    const widths = space.fields.map((_, field) => columnStarts[field + 1] - columnStarts[field]);
    const tallest = matrixEntries === 0 ? 0 : Math.max(...rowsByField.map((rows) => rows.length));
    this.offset = Float64Array.from(unknowns, (unknown) => space.offset[unknown]);
    this.buffers = createArena("The basis", {
      vectors: rowsByField.map((rows, field) => rows.length * widths[field]),
      byRows: rowsByField.map((rows, field) => (matrixEntries === 0 ? 0 : rows.length * widths[field])),
      long: unknowns.length,
      short: size,
      starts: new Int32Array(tallest + 1),
      indices: new Int32Array(matrixEntries),
      values: matrixEntries,
      product: Math.min(tallest, PANEL_ROWS) * Math.max(...widths),
      projected: matrixEntries === 0 ? 0 : size * size,
    });
    let firstRow = 0;
    this.blocks = space.fields
      .map(({ modes, lifting }, field) => {
        const rows = rowsByField[field];
        const [vectors, byRows] = [this.buffers.vectors[field], this.buffers.byRows[field]];
        for (const [j, vector] of [...columnsOf(modes), ...columnsOf(lifting)].entries()) {
          for (let i = 0; i < rows.length && matrixEntries > 0; i++) byRows[j + i * widths[field]] = vector[rows[i]];
          if (rows.length === vector.length) vectors.set(vector, j * rows.length);
          else for (let i = 0; i < rows.length; i++) vectors[i + j * rows.length] = vector[rows[i]];
        }
        const block = {
          firstRow,
          rows: rows.length,
          firstColumn: columnStarts[field],
          columns: widths[field],
          vectors: vectors.byteOffset,
          byRows: byRows.byteOffset,
          long: this.buffers.long.byteOffset + 8 * firstRow,
          short: this.buffers.short.byteOffset + 8 * columnStarts[field],
        };
        firstRow += rows.length;
        return block;
      })
      .filter((block) => block.rows > 0 && block.columns > 0);
  }

  /** offset + V·coefficients, in a buffer that the next call of any method overwrites. */
  expand(coefficients: Float64Array): Float64Array {
    const { kernels, long, short } = this.buffers;
    short.set(coefficients);
    long.set(this.offset);
    for (const block of this.blocks)
      kernels.gemv(block.rows, block.columns, 1, block.vectors, block.rows, block.short, block.long);
    return long;
  }

  /** out += Vᵀ·vector */
  addProjection(vector: Float64Array, out: Float64Array): void {
    const { kernels, long, short } = this.buffers;
    long.set(vector);
    short.set(out);
    for (const block of this.blocks) {
      // Sampled terms often read a field whose equations they leave alone.
      let rows = block.rows;
      while (rows > 0 && vector[block.firstRow + rows - 1] === 0) rows--;
      kernels.gemvTransposed(rows, block.columns, 1, block.vectors, block.rows, block.long, block.short);
    }
    out.set(short);
  }

  /** out += Vᵀ·matrix·V, with `out` row-major. Fields whose columns begin before `firstColumn` are skipped. */
  addMatrixProjection(matrix: SparseMatrix, out: Float64Array, firstColumn: number = 0): void {
    const { kernels, starts, indices, values, product, projected, short } = this.buffers;
    projected.set(out);
    for (const test of this.blocks) {
      for (const trial of this.blocks) {
        if (trial.firstColumn < firstColumn || this.loadBlock(matrix, test, trial) === 0) continue;
        const corner = projected.byteOffset + 8 * (test.firstColumn * short.length + trial.firstColumn);
        for (let row = 0; row < test.rows; row += PANEL_ROWS) {
          const height = Math.min(PANEL_ROWS, test.rows - row);
          if (starts[row + height] === starts[row]) continue;
          const [width, panel] = [trial.columns, product.byteOffset];
          kernels.sparseTimesRows(
            height,
            width,
            starts.byteOffset + 4 * row,
            indices.byteOffset,
            values.byteOffset,
            trial.byRows,
            panel,
          );
          kernels.gemm(
            width,
            test.columns,
            height,
            1,
            panel,
            width,
            test.vectors + 8 * row,
            test.rows,
            corner,
            short.length,
          );
        }
      }
    }
    out.set(projected);
  }

  /** Copies the non-zeros that couple two fields to the kernels' memory, and counts them. */
  private loadBlock(matrix: SparseMatrix, test: Block, trial: Block): number {
    const { starts, indices, values } = this.buffers;
    let count = 0;
    for (let row = 0; row < test.rows; row++) {
      const end = matrix.starts[test.firstRow + row + 1];
      for (let entry = matrix.starts[test.firstRow + row]; entry < end; entry++) {
        const column = matrix.indices[entry] - trial.firstRow;
        if (column < 0 || column >= trial.rows || matrix.values[entry] === 0) continue;
        indices[count] = column;
        values[count++] = matrix.values[entry];
      }
      starts[row + 1] = count;
    }
    return count;
  }
}
