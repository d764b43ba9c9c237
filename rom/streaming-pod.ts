import { type Arena, createArena } from "../numerics/arena.js";
import { columnsOf, type Matrix, zeros } from "../numerics/dense/matrix.js";
import { svd } from "../numerics/dense/svd.js";
import type { Decomposition } from "./pod.js";
import type { Merge } from "./streamed-coefficients.js";

// Directions this much smaller than the largest are round-off.
const ROUND_OFF = 1e-14;
const MOST_MODES = 240;
const [SMALLEST_BLOCK, LARGEST_BLOCK] = [16, 128];
const BLOCK_NUMBERS = 2 ** 22;
const BASIS_NUMBERS = 2 ** 28;
const PANEL_ROWS = 256;

type Buffers = Arena<{
  basis: number;
  block: number;
  reflectors: number;
  tau: number;
  lengths: number;
  overlap: number;
  core: number;
  panel: number;
}>;

export interface StreamingOptions {
  /** The most modes that are held. */
  readonly capacity?: number;
  onMerge?(merge: Merge): void;
}

/**
 * POD of snapshots that are never all held. Each block is split into what the modes already span and a remainder, and
 * a small SVD merges the two (Brand 2002). The root mean square of the projection error that this adds stays below
 * `tolerance`, for as long as the modes number fewer than `capacity`.
 */
export class StreamingPod {
  readonly capacity: number;
  count = 0;
  /** The sum of the squares of all that has been dropped on the way. */
  lost = 0;
  private singularValues: Float64Array = new Float64Array();
  private waiting = 0;
  private readonly blockSize: number;
  private readonly roots: Float64Array;
  private readonly buffers: Buffers;

  constructor(
    weights: Float64Array,
    private readonly tolerance: number = 0,
    private readonly options: StreamingOptions = {},
  ) {
    const rows = weights.length;
    this.roots = weights.map(Math.sqrt);
    this.blockSize = Math.max(SMALLEST_BLOCK, Math.min(LARGEST_BLOCK, Math.floor(BLOCK_NUMBERS / rows)));
    this.capacity = Math.min(rows, options.capacity ?? Math.min(MOST_MODES, Math.floor(BASIS_NUMBERS / rows)));
    const width = this.capacity + this.blockSize;
    this.buffers = createArena(`The POD of ${rows} values`, {
      basis: rows * width,
      block: rows * this.blockSize,
      reflectors: rows * this.blockSize,
      tau: this.blockSize,
      lengths: this.blockSize,
      overlap: width * this.blockSize,
      core: width * width,
      panel: PANEL_ROWS * width,
    });
  }

  add(snapshot: ArrayLike<number>): void {
    const { roots } = this;
    const { block } = this.buffers;
    for (let i = 0, at = this.waiting * roots.length; i < roots.length; i++) block[at++] = roots[i] * snapshot[i];
    this.count++;
    if (++this.waiting === this.blockSize) this.merge();
  }

  /** Of all that has been added. Its modes can be read until more is. */
  decomposition(): Decomposition {
    if (this.waiting > 0) this.merge();
    const { roots } = this;
    return {
      singularValues: this.singularValues,
      modes: (count: number): Matrix => {
        const modes = { rows: roots.length, columns: count, values: this.buffers.basis.slice(0, roots.length * count) };
        for (const mode of columnsOf(modes)) for (let i = 0; i < roots.length; i++) mode[i] /= roots[i];
        return modes;
      },
    };
  }

  /** [U·Σ, X] = [U, Q]·core, so the SVD of the small core turns [U, Q] into the new modes. */
  private merge(): void {
    const { kernels, basis, block, overlap, core } = this.buffers;
    const { singularValues, waiting } = this;
    const rows = this.roots.length;
    const known = singularValues.length;
    const width = known + waiting;
    const coefficients = new Float64Array(width * waiting);
    const remove = (first: number, count: number, subtracts: boolean): void => {
      const modes = basis.byteOffset + 8 * rows * first;
      overlap.fill(0, 0, count * waiting);
      kernels.gemmTransposed(count, waiting, rows, modes, rows, block.byteOffset, rows, overlap.byteOffset, count);
      if (subtracts)
        kernels.gemm(rows, waiting, count, -1, modes, rows, overlap.byteOffset, count, block.byteOffset, rows);
      for (let j = 0; j < waiting; j++)
        for (let i = 0; i < count; i++) coefficients[first + i + j * width] += overlap[i + j * count];
    };
    const floor = Math.max(
      this.tolerance / Math.SQRT2,
      ROUND_OFF * Math.max(singularValues[0] ?? 0, this.longestColumn()),
    );
    // One pass leaves round-off of the size of the snapshots, which is not small beside the remainder.
    for (let pass = 0; pass < 2 && known > 0; pass++) remove(0, known, true);
    const fresh = this.extendBasis(known, floor);
    remove(known, fresh, false);

    const size = known + fresh;
    const snapshots = zeros(size, waiting);
    for (let j = 0; j < waiting; j++)
      snapshots.values.set(coefficients.subarray(j * width, j * width + size), j * size);
    const merged = svd(size, width, (values) => {
      for (let i = 0; i < known; i++) values[i + i * size] = singularValues[i];
      values.set(snapshots.values, known * size);
    });
    const kept = this.truncate(merged.singularValues);
    const modes = merged.leftVectors(kept);
    core.set(modes.values);
    this.rotate(size, kept);
    this.options.onMerge?.({ known, modes, snapshots });
    this.singularValues = merged.singularValues.slice(0, kept);
    this.waiting = 0;
  }

  /** Counts the modes that must stay, and books the others as lost. */
  private truncate(singularValues: Float64Array): number {
    const allowed = (this.waiting * this.tolerance ** 2) / 2;
    let [kept, dropped] = [singularValues.length, 0];
    while (kept > this.capacity || (kept > 0 && dropped + singularValues[kept - 1] ** 2 <= allowed))
      dropped += singularValues[--kept] ** 2;
    this.lost += dropped;
    return kept;
  }

  private longestColumn(): number {
    const rows = this.roots.length;
    const { block } = this.buffers;
    let longest = 0;
    for (let j = 0; j < this.waiting; j++) {
      let squares = 0;
      for (let i = j * rows; i < (j + 1) * rows; i++) squares += block[i] * block[i];
      longest = Math.max(longest, squares);
    }
    return Math.sqrt(longest);
  }

  /** Appends an orthonormal basis Q of the block, down to columns of length `floor`, and counts it. */
  private extendBasis(known: number, floor: number): number {
    const { kernels, basis, block, reflectors, tau, lengths, overlap } = this.buffers;
    const rows = this.roots.length;
    reflectors.set(block.subarray(0, rows * this.waiting));
    const cutoff = floor / this.longestColumn();
    const rank = kernels.pivotedQr(
      rows,
      this.waiting,
      reflectors.byteOffset,
      cutoff,
      tau.byteOffset,
      lengths.byteOffset,
    );
    for (let j = rank; j < this.waiting; j++)
      for (let i = j * rows + rank; i < (j + 1) * rows; i++) this.lost += reflectors[i] ** 2;
    const fresh = Math.min(rank, rows - known);
    const q = basis.subarray(rows * known, rows * (known + fresh)).fill(0);
    for (let j = 0; j < fresh; j++) q[j + j * rows] = 1;
    kernels.applyQ(rows, rank, reflectors.byteOffset, tau.byteOffset, fresh, q.byteOffset);
    // The faintest new directions have had their round-off magnified, so they lean towards the old modes.
    overlap.fill(0, 0, known * fresh);
    kernels.gemmTransposed(known, fresh, rows, basis.byteOffset, rows, q.byteOffset, rows, overlap.byteOffset, known);
    kernels.gemm(rows, fresh, known, -1, basis.byteOffset, rows, overlap.byteOffset, known, q.byteOffset, rows);
    return fresh;
  }

  /** basis ← basis·core, in place, a panel of rows at a time. */
  private rotate(size: number, kept: number): void {
    const { kernels, basis, core, panel } = this.buffers;
    const rows = this.roots.length;
    for (let first = 0; first < rows; first += PANEL_ROWS) {
      const height = Math.min(PANEL_ROWS, rows - first);
      panel.fill(0, 0, height * kept);
      kernels.gemm(
        height,
        kept,
        size,
        1,
        basis.byteOffset + 8 * first,
        rows,
        core.byteOffset,
        size,
        panel.byteOffset,
        height,
      );
      for (let j = 0; j < kept; j++) basis.set(panel.subarray(j * height, (j + 1) * height), first + j * rows);
    }
  }
}
