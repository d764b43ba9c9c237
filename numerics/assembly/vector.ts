/** Address of element `index` of a float64 array. */
export function at(base: usize, index: i32): usize {
  return base + (usize(index) << 3);
}

/** Element `index` of an int32 array. */
export function integerAt(base: usize, index: i32): i32 {
  return load<i32>(base + (usize(index) << 2));
}

export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** Adds factor·pair to the two numbers at `address`. */
export function addPairTo(address: usize, factor: v128, pair: v128): void {
  v128.store(address, multiplyAdd(v128.load(address), factor, pair));
}

export function dot(n: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    even = multiplyAdd(even, v128.load(at(x, i)), v128.load(at(y, i)));
    odd = multiplyAdd(odd, v128.load(at(x, i), 16), v128.load(at(y, i), 16));
  }
  let sum = laneSum(f64x2.add(even, odd));
  for (; i < n; i++) sum += load<f64>(at(x, i)) * load<f64>(at(y, i));
  return sum;
}

/** y += alpha·x */
export function axpy(n: i32, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= n; i += 2) addPairTo(at(y, i), factor, v128.load(at(x, i)));
  if (i < n) addTo(at(y, i), alpha * load<f64>(at(x, i)));
}

/** y = alpha·x; the two may be the same array. */
export function scaleInto(n: i32, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(y, i), f64x2.mul(factor, v128.load(at(x, i))));
  if (i < n) store<f64>(at(y, i), alpha * load<f64>(at(x, i)));
}

/** A loop, because memory.fill leaves WebAssembly and that costs more than a short array does. */
export function clear(n: i32, x: usize): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) v128.store(at(x, i), f64x2.splat(0));
  if (i < n) store<f64>(at(x, i), 0);
}

/** Exchanges two arrays whose elements lie `stride` apart. */
export function swap(n: i32, x: usize, y: usize, stride: i32): void {
  for (let i = 0; i < n; i++) {
    const kept = load<f64>(at(x, i * stride));
    store<f64>(at(x, i * stride), load<f64>(at(y, i * stride)));
    store<f64>(at(y, i * stride), kept);
  }
}
