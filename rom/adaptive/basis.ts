import { type Arena, createArena } from "../../numerics/arena.js";
import { columnsOf, type Matrix, zeros } from "../../numerics/dense/matrix.js";
import { svd } from "../../numerics/dense/svd.js";
import { dot } from "../../numerics/dense/vector.js";
import { ARENA, BLOCKED, STREAMED } from "./work.js";

// What is left of a snapshot below this share of the longest is solver noise.
const FAINT = 1e-8;

/** One field's modes, orthonormal in its weights, and how much each has counted. */
export interface FieldBasis {
  readonly modes: Matrix;
  readonly singularValues: Float64Array;
}

/** Vectors, orthonormal or not, in the coordinates of a `Frame`. */
export type Vectors = readonly Float64Array[];

/** The left singular vectors of a few short ones. */
export function principal(vectors: Vectors, size: number): { singularValues: Float64Array; vectors: Vectors } {
  if (vectors.length === 0 || size === 0) return { singularValues: new Float64Array(), vectors: [] };
  const { singularValues, leftVectors } = svd(size, vectors.length, (values) => {
    for (const [j, vector] of vectors.entries()) values.set(vector, j * size);
  });
  return { singularValues, vectors: columnsOf(leftVectors(singularValues.length)) };
}

type Buffers = Arena<{ frame: number; rest: number; tau: number; lengths: number; small: number }>;

/**
 * The old modes U, and an orthonormal basis Q of what they leave of some snapshots. An update needs only coordinates in
 * [U, Q], so it decomposes small matrices, and touches the mesh in a few products.
 */
export class Frame {
  readonly size: number;
  /** The snapshots' coordinates. */
  readonly snapshots: Vectors;
  /** The length of what the old modes leave of each snapshot. */
  readonly misses: number[];
  /** Vectors are held times these roots of the weights, which makes the inner product the plain one. */
  private readonly roots: Float64Array;
  private readonly buffers: Buffers;

  /** What is shorter than `floor` is left out. */
  constructor(
    readonly old: FieldBasis,
    count: number,
    readSnapshot: (index: number, out: Float64Array) => void,
    weights: Float64Array,
    floor: number,
  ) {
    const { rows, columns: known } = old.modes;
    const width = known + count;
    this.roots = weights.map(Math.sqrt);
    this.buffers = createArena("An update of the basis", {
      frame: rows * width,
      rest: rows * Math.max(width, 2 * count),
      tau: count,
      lengths: count,
      small: width * width,
    });
    const { kernels, frame, rest, tau, lengths, small } = this.buffers;
    const remainders = columnsOf({ rows, columns: count, values: rest });
    const lengthsOf = (): number[] => remainders.map((vector) => Math.sqrt(dot(vector, vector)));
    frame.set(old.modes.values);
    for (const [j, vector] of remainders.entries()) readSnapshot(j, vector);
    for (const vector of [...columnsOf({ rows, columns: known, values: frame }), ...remainders])
      for (let i = 0, { roots } = this; i < rows; i++) vector[i] *= roots[i];
    const least = Math.max(floor, FAINT * Math.max(...lengthsOf()));

    const coordinates = columnsOf(zeros(width, count));
    const remove = (first: number, modes: number, subtracts: boolean): void => {
      const [from, overlap] = [frame.byteOffset + 8 * rows * first, small.fill(0).byteOffset];
      kernels.gemmTransposed(modes, count, rows, from, rows, rest.byteOffset, rows, overlap, modes);
      if (subtracts) kernels.gemm(rows, count, modes, -1, from, rows, overlap, modes, rest.byteOffset, rows);
      for (const [j, vector] of coordinates.entries())
        for (let i = 0; i < modes; i++) vector[first + i] += small[i + j * modes];
    };
    // One pass leaves round-off of the size of the snapshots, which is not small beside the remainder.
    for (let pass = 0; pass < 2; pass++) remove(0, known, true);
    this.misses = lengthsOf();

    const reflectors = rest.copyWithin(rows * count, 0, rows * count).byteOffset + 8 * rows * count;
    const cutoff = least / Math.max(...this.misses);
    const rank = kernels.pivotedQr(rows, count, reflectors, cutoff, tau.byteOffset, lengths.byteOffset);
    for (let j = 0; j < rank; j++) frame[(known + j) * rows + j] = 1;
    kernels.applyQ(rows, rank, reflectors, tau.byteOffset, rank, frame.byteOffset + 8 * rows * known);
    remove(known, rank, false);
    this.size = known + rank;
    this.snapshots = coordinates.map((vector) => vector.subarray(0, this.size));
  }

  /** That of an update. */
  static work(rows: number, modes: number, snapshots: number): number {
    const size = modes + snapshots;
    const products = BLOCKED * (4 * modes * snapshots + size ** 2) + 2 * STREAMED * snapshots ** 2;
    return 10 * ARENA + rows * (products + 60 * size) + 12 * size ** 3;
  }

  /** The old modes, each times its weight. */
  oldModes(weights: ArrayLike<number>): Vectors {
    return Array.from(weights, (weight, j) => new Float64Array(this.size).with(j, weight));
  }

  /** The leading `count` of a decomposition, on the mesh. */
  basis({ singularValues, vectors }: ReturnType<typeof principal>, count: number): FieldBasis {
    const { size, roots } = this;
    const { kernels, frame, rest, small } = this.buffers;
    const [rows, columns] = [roots.length, Math.min(count, vectors.length)];
    for (let j = 0; j < columns; j++) small.set(vectors[j], j * size);
    rest.fill(0, 0, rows * columns);
    kernels.gemm(rows, columns, size, 1, frame.byteOffset, rows, small.byteOffset, size, rest.byteOffset, rows);
    const modes = { rows, columns, values: rest.slice(0, rows * columns) };
    for (const mode of columnsOf(modes)) for (let i = 0; i < rows; i++) mode[i] /= roots[i];
    return { modes, singularValues: singularValues.slice(0, columns) };
  }
}
