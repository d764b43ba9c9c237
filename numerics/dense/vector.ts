/** out = from − factor·vector */
export function subtract(from: Float64Array, factor: number, vector: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = from[i] - factor * vector[i];
}
