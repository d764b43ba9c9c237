const SERIES_LIMIT = 2.5;
const FRACTION_DEPTH = 80;
const MOST_ITERATIONS = 40;

/** The value below which a given share of a distribution lies. */
export type Quantile = (share: number) => number;

function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** Φ(z) = ½ + φ(z) (z + z³/3 + z⁵/15 + …), and in the tails 1 − Φ(z) = φ(z) / (z + 1/(z + 2/(z + …))). */
export function normalShare(z: number): number {
  if (Math.abs(z) < SERIES_LIMIT) {
    let sum = 0;
    for (let term = z, odd = 3; sum + term !== sum; term *= (z * z) / odd, odd += 2) sum += term;
    return 0.5 + normalDensity(z) * sum;
  }
  let fraction = Math.abs(z);
  for (let level = FRACTION_DEPTH; level > 0; level--) fraction = Math.abs(z) + level / fraction;
  const tail = normalDensity(z) / fraction;
  return z < 0 ? tail : 1 - tail;
}

/** Newton's method on ln Φ, which is concave, so that it closes in from below. */
export function standardNormal(share: number): number {
  if (share > 0.5) return -standardNormal(1 - share);
  if (share <= 0) return -Infinity;
  let z = -Math.sqrt(-2 * Math.log(share));
  for (let iteration = 0, step = 1; iteration < MOST_ITERATIONS && Math.abs(step) > 1e-9; iteration++) {
    const below = normalShare(z);
    step = (Math.log(share / below) * below) / normalDensity(z);
    z += step;
  }
  return z;
}

/** A normal distribution cut off at `low` and `high`, and the share of the uncut one that lies between them. */
export function truncatedNormal(
  mean: number,
  deviation: number,
  low: number,
  high: number,
): { quantile: Quantile; kept: number } {
  const [from, to] = [low, high].map((end) => normalShare((end - mean) / deviation));
  return { quantile: (share) => mean + deviation * standardNormal(from + share * (to - from)), kept: to - from };
}

export function uniform(low: number, high: number): Quantile {
  return (share) => low + share * (high - low);
}

export function triangular(low: number, mode: number, high: number): Quantile {
  const width = high - low;
  return (share) =>
    share * width < mode - low
      ? low + Math.sqrt(share * width * (mode - low))
      : high - Math.sqrt((1 - share) * width * (high - mode));
}

/** Wilson's 95% interval for a probability, from `hits` in `count` independent trials. */
export function probabilityInterval(hits: number, count: number): [number, number] {
  const z = standardNormal(0.975);
  const middle = (hits + (z * z) / 2) / (count + z * z);
  const half = (z * Math.sqrt((hits * (count - hits)) / count + (z * z) / 4)) / (count + z * z);
  return [hits === 0 ? 0 : middle - half, hits === count ? 1 : middle + half];
}
