import { at, axpy, dot, scaleInto, swap } from "./vector";

/**
 * Householder QR with column pivoting, A·P = Q·R, in place. It stops when no remaining column is longer than
 * `cutoff` times the first, and returns that rank. Reflector j is I − tau[j]·v·vᵀ, with v = (1, column j below R).
 * The n numbers in `order`, unless that is 0, are exchanged as the columns are. `lengths` is scratch for n numbers.
 */
export function pivotedQr(m: i32, n: i32, a: usize, cutoff: f64, tau: usize, lengths: usize, order: usize): i32 {
  for (let j = 0; j < n; j++) store<f64>(at(lengths, j), dot(m, at(a, j * m), at(a, j * m)));
  let floor: f64 = 0;
  const steps = min(m, n);
  for (let j = 0; j < steps; j++) {
    let longest = j;
    for (let k = j + 1; k < n; k++) if (load<f64>(at(lengths, k)) > load<f64>(at(lengths, longest))) longest = k;
    const length = sqrt(load<f64>(at(lengths, longest)));
    if (j === 0) floor = cutoff * length;
    if (!(length > floor)) return j;
    swap(m, at(a, j * m), at(a, longest * m), 1);
    if (order !== 0) swap(1, at(order, j), at(order, longest), 1);

    const top = at(a, j + j * m);
    const diagonal = -copysign(length, load<f64>(top));
    const weight = 1 - load<f64>(top) / diagonal;
    scaleInto(m - j - 1, 1 / (load<f64>(top) - diagonal), top + 8, top + 8);
    store<f64>(top, diagonal);
    store<f64>(at(tau, j), weight);
    for (let k = j + 1; k < n; k++) {
      const column = at(a, j + k * m);
      reflect(m - j, weight, top, column);
      // Recomputed, not downdated: downdating loses the small lengths that POD needs.
      store<f64>(at(lengths, k), dot(m - j - 1, column + 8, column + 8));
    }
  }
  return steps;
}

/** Overwrites the `count` columns of B (m rows each) with Q·B. */
export function applyQ(m: i32, rank: i32, qr: usize, tau: usize, count: i32, b: usize): void {
  for (let j = rank - 1; j >= 0; j--) {
    for (let k = 0; k < count; k++) reflect(m - j, load<f64>(at(tau, j)), at(qr, j + j * m), at(b, j + k * m));
  }
}

function reflect(n: i32, tau: f64, v: usize, x: usize): void {
  const along = tau * (load<f64>(x) + dot(n - 1, v + 8, x + 8));
  store<f64>(x, load<f64>(x) - along);
  axpy(n - 1, -along, v + 8, x + 8);
}
