import { at, dot, multiplyAdd } from "./vector";

const MAX_SWEEPS = 60;

/**
 * One-sided Jacobi (Hestenes): rotates the n columns of A (m rows) until they are orthogonal, and applies the same
 * rotations to the n × n matrix V. Small singular values keep their relative accuracy (Demmel and Veselić 1992).
 * Returns whether it converged; `lengths` then holds the squared column lengths.
 */
export function jacobiSvd(m: i32, n: i32, a: usize, v: usize, lengths: usize): bool {
  const threshold = 2 * f64.EPSILON * sqrt(f64(m));
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    for (let j = 0; j < n; j++) store<f64>(at(lengths, j), dot(m, at(a, j * m), at(a, j * m)));
    let rotated = false;
    for (let p = 0; p < n - 1; p++) {
      for (let q = p + 1; q < n; q++) {
        const first = load<f64>(at(lengths, p));
        const second = load<f64>(at(lengths, q));
        const product = dot(m, at(a, p * m), at(a, q * m));
        if (abs(product) <= threshold * sqrt(first) * sqrt(second)) continue;
        rotated = true;
        const cotangent = (second - first) / (2 * product);
        const tangent = copysign(1.0, cotangent) / (abs(cotangent) + sqrt(1 + cotangent * cotangent));
        const cosine = 1 / sqrt(1 + tangent * tangent);
        rotate(m, cosine, cosine * tangent, at(a, p * m), at(a, q * m));
        rotate(n, cosine, cosine * tangent, at(v, p * n), at(v, q * n));
        store<f64>(at(lengths, p), abs(first - tangent * product));
        store<f64>(at(lengths, q), abs(second + tangent * product));
      }
    }
    if (!rotated) return true;
  }
  return false;
}

function rotate(n: i32, cosine: f64, sine: f64, x: usize, y: usize): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    const first = v128.load(at(x, i));
    const second = v128.load(at(y, i));
    v128.store(at(x, i), f64x2.sub(f64x2.mul(c, first), f64x2.mul(s, second)));
    v128.store(at(y, i), multiplyAdd(f64x2.mul(s, first), c, second));
  }
  if (i < n) {
    const first = load<f64>(at(x, i));
    const second = load<f64>(at(y, i));
    store<f64>(at(x, i), cosine * first - sine * second);
    store<f64>(at(y, i), sine * first + cosine * second);
  }
}
