// Products and parts of sparse matrices, which may be rectangular.
import { listCount } from "../index-lists.js";
import type { SparseMatrix } from "../sparse/matrix.js";

/** Builds a matrix row by row, adding up entries of one column. */
export class RowBuilder {
  private readonly starts: Int32Array;
  private indices: Int32Array;
  private values: Float64Array;
  private readonly sums: Float64Array;
  private readonly seenIn: Int32Array;
  private row = 0;
  private count = 0;

  constructor(
    rows: number,
    private readonly columns: number,
    expected: number,
  ) {
    this.starts = new Int32Array(rows + 1);
    this.indices = new Int32Array(expected + columns);
    this.values = new Float64Array(expected + columns);
    this.sums = new Float64Array(columns);
    this.seenIn = new Int32Array(columns).fill(-1);
  }

  add(column: number, value: number): void {
    if (this.seenIn[column] === this.row) {
      this.sums[column] += value;
      return;
    }
    this.seenIn[column] = this.row;
    this.sums[column] = value;
    this.indices[this.count++] = column;
  }

  endRow(): void {
    const { indices, values, sums, count } = this;
    const first = this.starts[this.row];
    for (let entry = first + 1; entry < count; entry++) {
      const column = indices[entry];
      let place = entry;
      for (; place > first && indices[place - 1] > column; place--) indices[place] = indices[place - 1];
      indices[place] = column;
    }
    for (let entry = first; entry < count; entry++) values[entry] = sums[indices[entry]];
    this.starts[++this.row] = count;
    if (count + this.columns <= indices.length) return;
    this.indices = new Int32Array(2 * indices.length);
    this.indices.set(indices);
    this.values = new Float64Array(2 * values.length);
    this.values.set(values);
  }

  finish(): SparseMatrix {
    const { starts, indices, values, count } = this;
    return { starts, indices: indices.slice(0, count), values: values.slice(0, count) };
  }
}

/** Some rows, without zeros off the diagonal. Only columns whose `place` is from `from` up to `to` stay, counted from there. */
export function partOf(
  { starts, indices, values }: SparseMatrix,
  rows: Int32Array,
  places: Int32Array,
  from: number,
  to: number,
): SparseMatrix {
  const stays = (entry: number, row: number): boolean =>
    places[indices[entry]] >= from && places[indices[entry]] < to && (values[entry] !== 0 || indices[entry] === row);
  const kept = new Int32Array(rows.length + 1);
  for (let i = 0, count = 0; i < rows.length; kept[++i] = count)
    for (let entry = starts[rows[i]]; entry < starts[rows[i] + 1]; entry++) if (stays(entry, rows[i])) count++;
  const part = {
    starts: kept,
    indices: new Int32Array(kept[rows.length]),
    values: new Float64Array(kept[rows.length]),
  };
  for (let i = 0, next = 0; i < rows.length; i++) {
    for (let entry = starts[rows[i]]; entry < starts[rows[i] + 1]; entry++) {
      if (!stays(entry, rows[i])) continue;
      part.indices[next] = places[indices[entry]] - from;
      part.values[next++] = values[entry];
    }
  }
  return part;
}

export function transposed(matrix: SparseMatrix, columns: number): SparseMatrix {
  const starts = new Int32Array(columns + 1);
  for (let entry = 0; entry < matrix.indices.length; entry++) starts[matrix.indices[entry] + 1]++;
  for (let column = 0; column < columns; column++) starts[column + 1] += starts[column];
  const next = starts.slice();
  const [indices, values] = [new Int32Array(matrix.indices.length), new Float64Array(matrix.indices.length)];
  for (let row = 0; row < listCount(matrix); row++) {
    for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
      const place = next[matrix.indices[entry]]++;
      indices[place] = row;
      values[place] = matrix.values[entry];
    }
  }
  return { starts, indices, values };
}

export function productOf(left: SparseMatrix, right: SparseMatrix, columns: number): SparseMatrix {
  const product = new RowBuilder(listCount(left), columns, left.values.length);
  for (let row = 0; row < listCount(left); row++) {
    for (let entry = left.starts[row]; entry < left.starts[row + 1]; entry++) {
      const middle = left.indices[entry];
      const factor = left.values[entry];
      for (let other = right.starts[middle]; other < right.starts[middle + 1]; other++)
        product.add(right.indices[other], factor * right.values[other]);
    }
    product.endRow();
  }
  return product.finish();
}

/** out = base + sign·A·x, where no `base` is 0. */
export function multiply(
  { starts, indices, values }: SparseMatrix,
  x: Float64Array,
  sign: number,
  base: Float64Array | undefined,
  out: Float64Array,
): void {
  for (let row = 0, entry = 0; row < out.length; row++) {
    let sum = 0;
    for (const end = starts[row + 1]; entry < end; entry++) sum += values[entry] * x[indices[entry]];
    out[row] = base ? base[row] + sign * sum : sign * sum;
  }
}
