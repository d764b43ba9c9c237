import { gemm } from "./matrix-matrix";
import { addTo, at, axpy, clear, integerAt, scaleInto, swap } from "./vector";

// Below this width the recursion costs more than gemm saves.
const LEAF_WIDTH = 8;

/**
 * P·A = L·U in place, with partial pivoting, by Toledo's (1997) recursion on the columns.
 * Returns 0, or 1 + the column whose pivot is zero or not finite.
 */
export function luFactor(n: i32, a: usize, ld: i32, pivots: usize): i32 {
  return factorColumns(n, 0, n, a, ld, pivots);
}

function factorColumns(n: i32, first: i32, width: i32, a: usize, ld: i32, pivots: usize): i32 {
  if (width <= LEAF_WIDTH) return factorLeaf(n, first, width, a, ld, pivots);
  const half = leftHalf(width);
  const failure = factorColumns(n, first, half, a, ld, pivots);
  if (failure) return failure;
  const corner = at(a, first + first * ld);
  const right = at(corner, half * ld);
  solveLower(half, width - half, corner, ld, right, ld);
  gemm(n - first - half, width - half, half, -1, at(corner, half), ld, right, ld, at(right, half), ld);
  return factorColumns(n, first + half, width - half, a, ld, pivots);
}

function factorLeaf(n: i32, first: i32, width: i32, a: usize, ld: i32, pivots: usize): i32 {
  for (let j = first; j < first + width; j++) {
    const column = at(a, j * ld);
    let row = j;
    let largest = abs(load<f64>(at(column, j)));
    for (let i = j + 1; i < n; i++) {
      const size = abs(load<f64>(at(column, i)));
      if (size > largest) {
        largest = size;
        row = i;
      }
    }
    if (!(largest > 0 && largest <= f64.MAX_VALUE)) return j + 1;
    store<i32>(pivots + (usize(j) << 2), row);
    if (row !== j) swap(n, at(a, j), at(a, row), ld);
    const below = at(column, j + 1);
    scaleInto(n - j - 1, 1 / load<f64>(at(column, j)), below, below);
    for (let k = j + 1; k < first + width; k++) {
      axpy(n - j - 1, -load<f64>(at(a, j + k * ld)), below, at(a, j + 1 + k * ld));
    }
  }
  return 0;
}

/** Overwrites the `count` columns of B with A⁻¹·B. */
function luSolve(n: i32, count: i32, lu: usize, ld: i32, pivots: usize, b: usize, ldb: i32): void {
  for (let j = 0; j < n; j++) {
    const row = integerAt(pivots, j);
    if (row !== j) swap(count, at(b, j), at(b, row), ldb);
  }
  solveLower(n, count, lu, ld, b, ldb);
  solveUpper(n, count, lu, ld, b, ldb);
}

/** Writes A⁻¹ into the n × n array `inverse`. */
export function luInvert(n: i32, lu: usize, ld: i32, pivots: usize, inverse: usize): void {
  clear(n * n, inverse);
  for (let i = 0; i < n; i++) store<f64>(at(inverse, i + i * n), 1);
  luSolve(n, n, lu, ld, pivots, inverse, n);
}

/** Splits near the middle, at a multiple of gemm's tile. */
function leftHalf(width: i32): i32 {
  return ((width >> 1) + 3) & ~3;
}

function solveLower(n: i32, count: i32, l: usize, ld: i32, b: usize, ldb: i32): void {
  if (n > 4) {
    const half = leftHalf(n);
    solveLower(half, count, l, ld, b, ldb);
    gemm(n - half, count, half, -1, at(l, half), ld, b, ldb, at(b, half), ldb);
    solveLower(n - half, count, at(l, half + half * ld), ld, at(b, half), ldb);
    return;
  }
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) subtractRow(count, load<f64>(at(l, i + j * ld)), at(b, j), at(b, i), ldb);
  }
}

function solveUpper(n: i32, count: i32, u: usize, ld: i32, b: usize, ldb: i32): void {
  if (n > 4) {
    const half = leftHalf(n);
    solveUpper(n - half, count, at(u, half + half * ld), ld, at(b, half), ldb);
    gemm(half, count, n - half, -1, at(u, half * ld), ld, at(b, half), ldb, b, ldb);
    solveUpper(half, count, u, ld, b, ldb);
    return;
  }
  for (let j = n - 1; j >= 0; j--) {
    const reciprocal = 1 / load<f64>(at(u, j + j * ld));
    for (let k = 0; k < count; k++) store<f64>(at(b, j + k * ldb), reciprocal * load<f64>(at(b, j + k * ldb)));
    for (let i = 0; i < j; i++) subtractRow(count, load<f64>(at(u, i + j * ld)), at(b, j), at(b, i), ldb);
  }
}

function subtractRow(count: i32, factor: f64, from: usize, to: usize, ld: i32): void {
  for (let k = 0; k < count; k++) addTo(at(to, k * ld), -factor * load<f64>(at(from, k * ld)));
}
