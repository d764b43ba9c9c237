/** How many independent designs an estimate is made of. */
export const REPLICATES = 16;
// Student's t at 97.5%, for one degree of freedom fewer.
const STUDENT = 2.1314;
// An output that varies by less than this share of its size is constant.
const CONSTANT = 1e-10;
// The sums of one replicate: these three, and then three for each factor.
const [ROWS, SUM, SQUARES, SHARED] = [0, 1, 2, 3];

export interface Estimate {
  readonly value: number;
  /** The 95% interval. */
  readonly low: number;
  readonly high: number;
}

export interface Indices {
  readonly first: Estimate;
  readonly total: Estimate;
}

/**
 * Sobol indices of one output, from running sums. A row is f(A), f(B), and for each factor f(Aᵢ), where Aᵢ is A with that
 * factor from B. With d = f(Aᵢ) − f(A), the first-order index is cov(f(B), d)/V and the total one E[d²]/2V.
 */
export class SobolSums {
  private readonly sums: Float64Array[];
  /** Taken from every value, so that a high datum costs no digits. */
  private origin = Number.NaN;

  constructor(private readonly factors: number) {
    this.sums = Array.from({ length: REPLICATES }, () => new Float64Array(SHARED + 3 * factors));
  }

  get rows(): number {
    return this.sums.reduce((count, sums) => count + sums[ROWS], 0);
  }

  /** A row with a value missing is passed over. */
  add(replicate: number, row: readonly number[]): void {
    if (row.some(Number.isNaN)) return;
    if (Number.isNaN(this.origin)) this.origin = row[0];
    const sums = this.sums[replicate];
    const [a, b] = [row[0] - this.origin, row[1] - this.origin];
    sums[ROWS]++;
    sums[SUM] += a + b;
    sums[SQUARES] += a * a + b * b;
    for (let factor = 0, at = SHARED; factor < this.factors; factor++) {
      const change = row[2 + factor] - row[0];
      sums[at++] += change;
      sums[at++] += b * change;
      sums[at++] += change * change;
    }
  }

  /** Per factor. The intervals are the jackknife's, over the replicates. All is NaN for an output that does not vary. */
  indices(): Indices[] {
    const all = this.sums.reduce((total, sums) => total.map((sum, i) => sum + sums[i]));
    const others = this.sums.map((sums) => all.map((sum, i) => sum - sums[i]));
    const estimate = (factor: number, kind: 0 | 1): Estimate => {
      const value = this.indicesFrom(all, factor)[kind];
      const partial = others.map((sums) => this.indicesFrom(sums, factor)[kind]);
      const mean = partial.reduce((sum, each) => sum + each) / REPLICATES;
      const half = STUDENT * Math.sqrt(1 - 1 / REPLICATES) * Math.hypot(...partial.map((each) => each - mean));
      return { value, low: value - half, high: value + half };
    };
    return Array.from({ length: this.factors }, (_, factor) => ({
      first: estimate(factor, 0),
      total: estimate(factor, 1),
    }));
  }

  private indicesFrom(sums: Float64Array, factor: number): [first: number, total: number] {
    const rows = sums[ROWS];
    const mean = sums[SUM] / (2 * rows);
    const variance = sums[SQUARES] / (2 * rows) - mean * mean;
    if (!(variance > (CONSTANT * this.origin) ** 2)) return [Number.NaN, Number.NaN];
    const [changes, products, squares] = sums.subarray(SHARED + 3 * factor);
    return [(products - mean * changes) / rows / variance, squares / (2 * rows) / variance];
  }
}
