import { addTo, at, integerAt } from "./vector";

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
