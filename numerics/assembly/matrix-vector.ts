import { addPairTo, addTo, at, axpy, dot, laneSum, multiplyAdd } from "./vector";

/** y += alpha·A·x, for A of m × n. Four columns share each pass over y. */
export function gemv(m: i32, n: i32, alpha: f64, a: usize, ld: i32, x: usize, y: usize): void {
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    const a0 = at(a, j * ld);
    const a1 = at(a0, ld);
    const a2 = at(a1, ld);
    const a3 = at(a2, ld);
    const x0 = f64x2.splat(alpha * load<f64>(at(x, j)));
    const x1 = f64x2.splat(alpha * load<f64>(at(x, j), 8));
    const x2 = f64x2.splat(alpha * load<f64>(at(x, j), 16));
    const x3 = f64x2.splat(alpha * load<f64>(at(x, j), 24));
    const paired = usize(m & ~1) << 3;
    for (let i: usize = 0; i < paired; i += 16) {
      const left = multiplyAdd(f64x2.mul(x0, v128.load(a0 + i)), x1, v128.load(a1 + i));
      const right = multiplyAdd(f64x2.mul(x2, v128.load(a2 + i)), x3, v128.load(a3 + i));
      v128.store(y + i, f64x2.add(v128.load(y + i), f64x2.add(left, right)));
    }
    if (m & 1) {
      const left = multiplyAdd(f64x2.mul(x0, v128.load64_zero(a0 + paired)), x1, v128.load64_zero(a1 + paired));
      const right = multiplyAdd(f64x2.mul(x2, v128.load64_zero(a2 + paired)), x3, v128.load64_zero(a3 + paired));
      addTo(y + paired, f64x2.extract_lane(f64x2.add(left, right), 0));
    }
  }
  for (; j < n; j++) axpy(m, alpha * load<f64>(at(x, j)), at(a, j * ld), y);
}

/** y += alpha·Aᵀ·x, for A of m × n. Four columns share each pass over x. */
export function gemvTransposed(m: i32, n: i32, alpha: f64, a: usize, ld: i32, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    const a0 = at(a, j * ld);
    const a1 = at(a0, ld);
    const a2 = at(a1, ld);
    const a3 = at(a2, ld);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    const paired = usize(m & ~1) << 3;
    for (let i: usize = 0; i < paired; i += 16) {
      const pair = v128.load(x + i);
      s0 = multiplyAdd(s0, pair, v128.load(a0 + i));
      s1 = multiplyAdd(s1, pair, v128.load(a1 + i));
      s2 = multiplyAdd(s2, pair, v128.load(a2 + i));
      s3 = multiplyAdd(s3, pair, v128.load(a3 + i));
    }
    if (m & 1) {
      const last = v128.load64_zero(x + paired);
      s0 = multiplyAdd(s0, last, v128.load64_zero(a0 + paired));
      s1 = multiplyAdd(s1, last, v128.load64_zero(a1 + paired));
      s2 = multiplyAdd(s2, last, v128.load64_zero(a2 + paired));
      s3 = multiplyAdd(s3, last, v128.load64_zero(a3 + paired));
    }
    addPairTo(at(y, j), factor, f64x2(laneSum(s0), laneSum(s1)));
    addPairTo(at(y, j + 2), factor, f64x2(laneSum(s2), laneSum(s3)));
  }
  for (; j < n; j++) addTo(at(y, j), alpha * dot(m, at(a, j * ld), x));
}
