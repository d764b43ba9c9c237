// Sobol's sequence. A polynomial over GF(2) is held as the bits of a number.
import { hashed, hashedShare } from "./hash.js";
import type { PointAt } from "./latin-points.js";

const BITS = 30;
// The free direction numbers of an axis are the best of this many, judged against so many axes before it.
const [CANDIDATES, NEIGHBOURS] = [24, 24];
const JUDGED_DIGITS = [1, 2, 3, 4, 5, 6];

/** The sequence under Owen's scrambling, which keeps its evenness and makes each point uniform. Seeds are independent. */
export function sobolPoints(dimension: number): (seed: number) => PointAt {
  const axes = directionNumbers(dimension);
  return (seed) => (index) =>
    axes.map((directions, axis) => {
      let digits = 0;
      for (let bit = 0; index >>> bit > 0; bit++) if ((index >>> bit) & 1) digits ^= directions[bit];
      const key = hashed(seed, axis);
      // Each digit is flipped or not, by the digits before it.
      let flips = 0;
      for (let bit = BITS; bit > 0; bit--) flips = 2 * flips + (hashed(key, (2 ** BITS + digits) >>> bit) & 1);
      return ((digits ^ flips) + hashedShare(~key, index)) / 2 ** BITS;
    });
}

function directionNumbers(dimension: number): number[][] {
  const axes = [Array.from({ length: BITS }, (_, k) => 2 ** (BITS - 1 - k))];
  for (let polynomial = 3; axes.length < dimension; polynomial += 2) {
    if (!isPrimitive(polynomial)) continue;
    const candidates = Array.from({ length: CANDIDATES }, (_, trial) =>
      extended(polynomial, hashed(polynomial, trial)),
    );
    const faults = candidates.map((own) =>
      axes.slice(-NEIGHBOURS).reduce((sum, other) => sum + crowding(own, other), 0),
    );
    axes.push(candidates[faults.indexOf(Math.min(...faults))]);
  }
  return axes.slice(0, dimension);
}

function degreeOf(polynomial: number): number {
  return 31 - Math.clz32(polynomial);
}

/** Whether the powers of x run through every remainder but 0. */
function isPrimitive(polynomial: number): boolean {
  const size = 2 ** degreeOf(polynomial);
  let [power, order] = [1, 0];
  do {
    power = 2 * power < size ? 2 * power : (2 * power) ^ polynomial;
    order++;
  } while (power !== 1);
  return order === size - 1;
}

/** Any odd mₖ < 2ᵏ may start the recurrence vₖ = a₁vₖ₋₁ ⊕ … ⊕ vₖ₋ₛ ⊕ vₖ₋ₛ/2ˢ, where vₖ = mₖ/2ᵏ. */
function extended(polynomial: number, seed: number): number[] {
  const degree = degreeOf(polynomial);
  const directions: number[] = [];
  for (let k = 0; k < BITS; k++) {
    let next =
      k < degree ? ((hashed(seed, k) % 2 ** (k + 1)) | 1) << (BITS - 1 - k) : directions[k - degree] >>> degree;
    for (let back = 1; k >= degree && back <= degree; back++)
      if ((polynomial >>> (degree - back)) & 1) next ^= directions[k - back];
    directions.push(next);
  }
  return directions;
}

/** How many of the first 4ᵈ points share a square of the 2ᵈ × 2ᵈ grid on two axes, summed over d. The least is 1 each. */
function crowding(first: readonly number[], second: readonly number[]): number {
  let sum = 0;
  for (const digits of JUDGED_DIGITS) {
    const independent: number[] = [];
    for (let k = 0; k < 2 * digits; k++) {
      let square = ((first[k] >>> (BITS - digits)) << digits) | (second[k] >>> (BITS - digits));
      for (const other of independent) square = Math.min(square, square ^ other);
      if (square > 0) independent.push(square);
    }
    sum += 2 ** (2 * digits - independent.length);
  }
  return sum;
}
