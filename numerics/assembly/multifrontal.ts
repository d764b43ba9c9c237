// Multifrontal block LU. A front with k pivots and r remaining unknowns is the dense matrix [A B; C D].
// It keeps G = C·A⁻¹ (r × k) and the transpose of [A⁻¹, −A⁻¹·B] (k + r by k), and hands D − G·B to its parent.
// Each half of a solve is then one matrix-vector product per front. sparse/front-plan.ts writes the tables.
import { luFactor, luInvert } from "./lu";
import { gemm } from "./matrix-matrix";
import { gemv, gemvTransposed } from "./matrix-vector";
import { addTo, at, clear, integerAt, scaleInto } from "./vector";

// A row of the table of fronts, in int32 words.
const PIVOTS = 0;
const REMAINING = 1;
const REMAINING_START = 2;
const ENTRIES_END = 3;
const LAST_CHILD = 4;
const PREVIOUS_SIBLING = 5;
const ROW_BYTES = 24;

/** Returns 0, or 1 + the position in the elimination order of a pivot that is zero or not finite. */
export function factorFronts(
  count: i32,
  fronts: usize,
  inParent: usize,
  places: usize,
  values: usize,
  factors: usize,
  stack: usize,
  work: usize,
  pivots: usize,
): i32 {
  let entry = 0;
  let eliminated = 0;
  let factor = factors;
  let top = stack;
  for (let index = 0; index < count; index++) {
    const front = fronts + index * ROW_BYTES;
    const k = integerAt(front, PIVOTS);
    const r = integerAt(front, REMAINING);
    const size = k + r;
    clear(size * size, work);
    for (const end = integerAt(front, ENTRIES_END); entry < end; entry++) {
      store<f64>(at(work, integerAt(places, entry)), load<f64>(at(values, entry)));
    }
    let childIndex = integerAt(front, LAST_CHILD);
    while (childIndex >= 0) {
      const child = fronts + childIndex * ROW_BYTES;
      const width = integerAt(child, REMAINING);
      top -= usize(width * width) << 3;
      extendAdd(width, top, inParent + (usize(integerAt(child, REMAINING_START)) << 2), work, size);
      childIndex = integerAt(child, PREVIOUS_SIBLING);
    }
    const failure = eliminate(k, r, work, factor, pivots);
    if (failure) return eliminated + failure;
    for (let j = 0; j < r; j++) scaleInto(r, 1, at(work, k + (k + j) * size), at(top, j * r));
    top = at(top, r * r);
    factor = at(factor, k * (size + r));
    eliminated += k;
  }
  return 0;
}

function extendAdd(width: i32, update: usize, places: usize, front: usize, ld: i32): void {
  for (let j = 0; j < width; j++) {
    const column = at(front, integerAt(places, j) * ld);
    const source = at(update, j * width);
    for (let i = 0; i < width; i++) addTo(at(column, integerAt(places, i)), load<f64>(at(source, i)));
  }
}

/** The k·(k + r) numbers after the front serve as scratch. */
function eliminate(k: i32, r: i32, front: usize, factor: usize, pivots: usize): i32 {
  const size = k + r;
  const failure = luFactor(k, front, size, pivots);
  if (failure) return failure;
  const b = at(front, k * size);
  const inverse = at(front, size * size);
  luInvert(k, front, size, pivots, inverse);
  clear(k * r, at(inverse, k * k));
  gemm(k, r, k, -1, inverse, k, b, size, at(inverse, k * k), k);
  clear(r * k, factor);
  gemm(r, k, k, 1, at(front, k), size, inverse, k, factor, r);
  gemm(r, r, k, -1, factor, r, b, size, at(b, k), size);
  const backward = at(factor, r * k);
  for (let i = 0; i < k; i++) {
    for (let j = 0; j < size; j++) store<f64>(at(backward, j + i * size), load<f64>(at(inverse, i + j * k)));
  }
  return 0;
}

/** Overwrites x, in elimination order, with A⁻¹·x. */
export function solveFronts(count: i32, fronts: usize, remaining: usize, factors: usize, x: usize, work: usize): void {
  let own = x;
  let factor = factors;
  for (let index = 0; index < count; index++) {
    const front = fronts + index * ROW_BYTES;
    const k = integerAt(front, PIVOTS);
    const r = integerAt(front, REMAINING);
    const others = remaining + (usize(integerAt(front, REMAINING_START)) << 2);
    clear(r, work);
    gemv(r, k, -1, factor, r, own, work);
    for (let i = 0; i < r; i++) addTo(at(x, integerAt(others, i)), load<f64>(at(work, i)));
    own = at(own, k);
    factor = at(factor, k * (k + 2 * r));
  }
  for (let index = count - 1; index >= 0; index--) {
    const front = fronts + index * ROW_BYTES;
    const k = integerAt(front, PIVOTS);
    const r = integerAt(front, REMAINING);
    const others = remaining + (usize(integerAt(front, REMAINING_START)) << 2);
    own -= usize(k) << 3;
    factor -= usize(k * (k + 2 * r)) << 3;
    scaleInto(k, 1, own, work);
    for (let i = 0; i < r; i++) store<f64>(at(work, k + i), load<f64>(at(x, integerAt(others, i))));
    clear(k, own);
    gemvTransposed(k + r, k, 1, at(factor, r * k), k + r, work, own);
  }
}
