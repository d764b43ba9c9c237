import { addTo, at, axpy, clear, integerAt } from "./vector";

/** y += alpha·A·x, for A in compressed rows. */
export function sparseProduct(
  rows: i32,
  alpha: f64,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
): void {
  let entry = integerAt(starts, 0);
  for (let i = 0; i < rows; i++) {
    let sum: f64 = 0;
    for (const end = integerAt(starts, i + 1); entry < end; entry++) {
      sum += load<f64>(at(values, entry)) * load<f64>(at(x, integerAt(columns, entry)));
    }
    addTo(at(y, i), alpha * sum);
  }
}

/** Y = A·X, for A in compressed rows, and X and Y row-major with `width` columns. */
export function sparseTimesRows(
  rows: i32,
  width: i32,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
): void {
  clear(rows * width, y);
  let entry = integerAt(starts, 0);
  for (let i = 0; i < rows; i++) {
    for (const end = integerAt(starts, i + 1); entry < end; entry++)
      axpy(width, load<f64>(at(values, entry)), at(x, integerAt(columns, entry) * width), at(y, i * width));
  }
}
