// A tensor T[i, j, k] holds its last index fastest. When x and y are the same array, T is symmetric in (j, k) and
// holds only k ≥ j, with the off-diagonal pairs already summed.
import { gemvTransposed } from "./matrix-vector";
import { addTo, at, axpy, dot, scaleInto } from "./vector";

/** out[i] += alpha·Σ T[i, j, k]·x[j]·y[k]. `pairs` is scratch for nx·ny numbers. */
export function contract(
  rows: i32,
  alpha: f64,
  tensor: usize,
  nx: i32,
  x: usize,
  ny: i32,
  y: usize,
  pairs: usize,
  out: usize,
): void {
  let count = 0;
  for (let j = 0; j < nx; j++) {
    const first = x === y ? j : 0;
    scaleInto(ny - first, load<f64>(at(x, j)), at(y, first), at(pairs, count));
    count += ny - first;
  }
  gemvTransposed(count, rows, alpha, tensor, count, pairs, out);
}

/** Adds the derivatives of `contract` by x and by y to two blocks of a row-major matrix whose rows lie `ld` apart. */
export function contractJacobian(
  rows: i32,
  alpha: f64,
  tensor: usize,
  nx: i32,
  x: usize,
  ny: i32,
  y: usize,
  byX: usize,
  byY: usize,
  ld: i32,
): void {
  let fibre = tensor;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < nx; j++) {
      const first = x === y ? j : 0;
      addTo(at(byX, i * ld + j), alpha * dot(ny - first, fibre, at(y, first)));
      axpy(ny - first, alpha * load<f64>(at(x, j)), fibre, at(byY, i * ld + first));
      fibre = at(fibre, ny - first);
    }
  }
}
