import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { createArena, MemoryLimitError } from "../../numerics/arena.js";
import { indexLists } from "../../numerics/index-lists.js";
import { columnMajor, distance, sum } from "../support/measures.js";
import { forAll, sizes } from "../support/random.js";

const UNTOUCHED = 7;
const ALPHA = -1.5;

/** Column-major, with `gap` extra numbers under each column that a kernel must neither use nor change. */
const padded = (matrix: Matrix, gap: number) =>
  Float64Array.from(
    matrix
      .transpose()
      .to2DArray()
      .flatMap((column) => [...column, ...Array(gap).fill(UNTOUCHED)]),
  );

// Lengths around the tiles of 4 and the panels of 128 and 256.
const length = fc.oneof(sizes(1, 13), sizes(126, 131), sizes(255, 259));
const product = { m: length, n: sizes(1, 9), k: length, gap: sizes(0, 3) };

describe("dense products", () => {
  it.each(["gemv", "gemvTransposed"] as const)("%s adds alpha times the product to y", (name) => {
    forAll({ m: sizes(1, 23), n: sizes(1, 23), gap: sizes(0, 3) }, ({ m, n, gap }, random) => {
      const matrix = random.matrix(m, n);
      const applied = name === "gemv" ? matrix : matrix.transpose();
      const [from, to] = [random.matrix(applied.columns, 1), random.matrix(applied.rows, 1)];
      const { kernels, a, x, y } = createArena("test", {
        a: padded(matrix, gap),
        x: padded(from, 1),
        y: padded(to, 1),
      });
      kernels[name](m, n, ALPHA, a.byteOffset, m + gap, x.byteOffset, y.byteOffset);
      expect(distance(y, padded(applied.mmul(from).mul(ALPHA).add(to), 1))).toBeLessThan(1e-13);
    });
  });

  it.each(["gemm", "gemmTransposed"] as const)("%s adds the product to C", (name) => {
    forAll(product, ({ m, n, k, gap }, random) => {
      const [left, right, start] = [random.matrix(m, k), random.matrix(k, n), random.matrix(m, n)];
      const stored = name === "gemm" ? left : left.transpose();
      const { kernels, a, b, c } = createArena("test", {
        a: padded(stored, gap),
        b: padded(right, gap),
        c: padded(start, gap),
      });
      const operands = [a.byteOffset, stored.rows + gap, b.byteOffset, k + gap, c.byteOffset, m + gap] as const;
      if (name === "gemm") kernels.gemm(m, n, k, ALPHA, ...operands);
      else kernels.gemmTransposed(m, n, k, ...operands);
      const expected = left.mmul(right).mul(name === "gemm" ? ALPHA : 1);
      expect(distance(c, padded(expected.add(start), gap))).toBeLessThan(1e-12);
    });
  });
});

it("adds a multiple of a sparse product to y, empty rows included", () => {
  forAll({ m: sizes(1, 20), n: sizes(1, 20) }, ({ m, n }, random) => {
    const rows = Array.from({ length: m }, () => Array.from(random.vector(n), (value) => (value > 0.6 ? value : 0)));
    const [from, to] = [random.matrix(n, 1), random.matrix(m, 1)];
    const { kernels, starts, indices, values, x, y } = createArena("test", {
      ...indexLists(rows.map((row) => [...row.keys()].filter((j) => row[j] !== 0))),
      values: Float64Array.from(rows.flat().filter((value) => value !== 0)),
      x: columnMajor(from),
      y: columnMajor(to),
    });
    kernels.sparseProduct(m, -3, starts.byteOffset, indices.byteOffset, values.byteOffset, x.byteOffset, y.byteOffset);
    expect(distance(y, columnMajor(new Matrix(rows).mmul(from).mul(-3).add(to)))).toBeLessThan(1e-13);
  });
});

it.each([false, true])("contracts a tensor to xᵀ·T·y and its derivatives (symmetric: %s)", (symmetric) => {
  forAll({ rows: sizes(1, 9), nx: sizes(1, 9), other: sizes(1, 9) }, ({ rows, nx, other }, random) => {
    const ny = symmetric ? nx : other;
    const slices = Array.from({ length: rows }, () => random.matrix(nx, ny));
    const left = random.matrix(nx, 1);
    const right = symmetric ? left : random.matrix(ny, 1);
    const pack = (slice: Matrix) =>
      slice
        .to2DArray()
        .flatMap((row, j) => (symmetric ? row.map((value, k) => value + (k > j ? slice.get(k, j) : 0)).slice(j) : row));
    const width = symmetric ? nx : nx + ny;
    const { kernels, tensor, state, pairs, out, jacobian } = createArena("test", {
      tensor: Float64Array.from(slices.flatMap(pack)),
      state: Float64Array.of(...left.to1DArray(), ...right.to1DArray()),
      pairs: nx * ny,
      out: new Float64Array(rows).fill(1),
      jacobian: new Float64Array(rows * width).fill(1),
    });
    const shift = symmetric ? 0 : 8 * nx;
    const operands = [rows, ALPHA, tensor.byteOffset, nx, state.byteOffset, ny, state.byteOffset + shift] as const;
    kernels.contract(...operands, pairs.byteOffset, out.byteOffset);
    kernels.contractJacobian(...operands, jacobian.byteOffset, jacobian.byteOffset + shift, width);

    const values = slices.map((slice) => 1 + ALPHA * left.transpose().mmul(slice).mmul(right).get(0, 0));
    const derivatives = slices.flatMap((slice) => {
      const [byX, byY] = [slice.mmul(right), slice.transpose().mmul(left)];
      return (symmetric ? byX.add(byY).to1DArray() : [...byX.to1DArray(), ...byY.to1DArray()]).map(
        (d) => 1 + ALPHA * d,
      );
    });
    expect(distance(out, values)).toBeLessThan(1e-13);
    expect(distance(jacobian, derivatives)).toBeLessThan(1e-13);
  });
});

describe("an arena", () => {
  it("gives arrays that do not overlap", () => {
    const { a, b, c } = createArena("test", { a: 3, b: [Int32Array.of(1, 2, 3), 9000], c: Float64Array.of(5) });
    a.fill(1);
    b[1].fill(2);
    expect([a, ...b, c].map(sum)).toEqual([3, 6, 18000, 5]);
  });

  it("says what would not fit in WebAssembly's memory", () => {
    const request = () => createArena("The basis", { a: 2 ** 30 });
    expect(request).toThrow(MemoryLimitError);
    expect(request).toThrow("The basis needs 8.0 GiB");
  });
});
