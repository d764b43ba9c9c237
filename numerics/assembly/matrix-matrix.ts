import { gemv, gemvTransposed } from "./matrix-vector";
import { addPairTo, at, multiplyAdd } from "./vector";

// A panel of 128 × 128 stays in the second-level cache while all of B passes by.
const PANEL = 128;
const DOT_PANEL = 256;

/** C += alpha·A·B, for A of m × k and B of k × n. */
export function gemm(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  c: usize,
  ldc: i32,
): void {
  for (let p = 0; p < k; p += PANEL) {
    const depth = min(PANEL, k - p);
    for (let i = 0; i < m; i += PANEL) {
      const rows = min(PANEL, m - i);
      const panel = at(a, i + p * lda);
      let j = 0;
      for (; j + 4 <= n; j += 4)
        fourColumns(rows, depth, alpha, panel, lda, at(b, p + j * ldb), ldb, at(c, i + j * ldc), ldc);
      for (; j < n; j++) gemv(rows, depth, alpha, panel, lda, at(b, p + j * ldb), at(c, i + j * ldc));
    }
  }
}

/** Four columns of C, in 4 × 4 tiles that stay in registers. */
function fourColumns(m: i32, k: i32, alpha: f64, a: usize, lda: i32, b: usize, ldb: i32, c: usize, ldc: i32): void {
  const factor = f64x2.splat(alpha);
  const b1 = at(b, ldb);
  const b2 = at(b1, ldb);
  const b3 = at(b2, ldb);
  const end = usize(k) << 3;
  const stride = usize(lda) << 3;
  let i = 0;
  for (; i + 4 <= m; i += 4) {
    let upper0 = f64x2.splat(0);
    let upper1 = upper0;
    let upper2 = upper0;
    let upper3 = upper0;
    let lower0 = upper0;
    let lower1 = upper0;
    let lower2 = upper0;
    let lower3 = upper0;
    let column = at(a, i);
    for (let p: usize = 0; p < end; p += 8) {
      const upper = v128.load(column);
      const lower = v128.load(column, 16);
      let entry = v128.load64_splat(b + p);
      upper0 = multiplyAdd(upper0, upper, entry);
      lower0 = multiplyAdd(lower0, lower, entry);
      entry = v128.load64_splat(b1 + p);
      upper1 = multiplyAdd(upper1, upper, entry);
      lower1 = multiplyAdd(lower1, lower, entry);
      entry = v128.load64_splat(b2 + p);
      upper2 = multiplyAdd(upper2, upper, entry);
      lower2 = multiplyAdd(lower2, lower, entry);
      entry = v128.load64_splat(b3 + p);
      upper3 = multiplyAdd(upper3, upper, entry);
      lower3 = multiplyAdd(lower3, lower, entry);
      column += stride;
    }
    addPairTo(at(c, i), factor, upper0);
    addPairTo(at(c, i + 2), factor, lower0);
    addPairTo(at(c, i + ldc), factor, upper1);
    addPairTo(at(c, i + ldc + 2), factor, lower1);
    addPairTo(at(c, i + 2 * ldc), factor, upper2);
    addPairTo(at(c, i + 2 * ldc + 2), factor, lower2);
    addPairTo(at(c, i + 3 * ldc), factor, upper3);
    addPairTo(at(c, i + 3 * ldc + 2), factor, lower3);
  }
  if (i === m) return;
  for (let j = 0; j < 4; j++) gemv(m - i, k, alpha, at(a, i), lda, at(b, j * ldb), at(c, i + j * ldc));
}

/** C += Aᵀ·B, for A of k × m and B of k × n: the inner products of two sets of long vectors. */
export function gemmTransposed(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  c: usize,
  ldc: i32,
): void {
  for (let p = 0; p < k; p += DOT_PANEL) {
    const depth = min(DOT_PANEL, k - p);
    for (let j = 0; j < n; j++) gemvTransposed(depth, m, 1, at(a, p), lda, at(b, p + j * ldb), at(c, j * ldc));
  }
}
