import { gemvTransposed } from "./matrix-vector";
import { at, clear, scaleInto } from "./vector";

/**
 * Takes `steps` steps of y = W·z, for a row-major W. The first `size` numbers of y become those of z, and the rest
 * are outputs: output k of step s goes to series[k·stride + s]. Before step s, row s of `inputs` follows them in z.
 */
export function march(
  steps: i32,
  size: i32,
  inputCount: i32,
  outputCount: i32,
  w: usize,
  z: usize,
  y: usize,
  inputs: usize,
  series: usize,
  stride: i32,
): void {
  const width = size + inputCount + 1;
  for (let step = 0; step < steps; step++) {
    scaleInto(inputCount, 1, at(inputs, step * inputCount), at(z, size));
    clear(size + outputCount, y);
    gemvTransposed(width, size + outputCount, 1, w, width, z, y);
    scaleInto(size, 1, y, z);
    for (let k = 0; k < outputCount; k++) store<f64>(at(series, k * stride + step), load<f64>(at(y, size + k)));
  }
}
