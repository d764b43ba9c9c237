/** out = from − factor·vector */
export function subtract(from: Float64Array, factor: number, vector: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = from[i] - factor * vector[i];
}

/** from + factor·vector, as a new array. */
export function added(from: Float64Array, factor: number, vector: Float64Array): Float64Array {
  const sum = new Float64Array(from.length);
  subtract(from, -factor, vector, sum);
  return sum;
}

/** Over the entries from `first` up to `end`. */
export function dot(a: Float64Array, b: Float64Array, first: number = 0, end: number = a.length): number {
  let sum = 0;
  for (let i = first; i < end; i++) sum += a[i] * b[i];
  return sum;
}
