const CAPACITY = 1024;
// A merge leaves at most twice this many clusters, and usually few more than this.
const CLUSTERS = 200;

/**
 * The mean, spread and quantiles of a stream, in fixed memory. Quantiles are exact until it is full. Then neighbours
 * merge into clusters that are smallest in the tails, as in a t-digest.
 */
export class Digest {
  count = 0;
  minimum = Number.NaN;
  maximum = Number.NaN;
  mean = Number.NaN;
  private squares = 0;
  /** The clusters' means in order, and after them the values that have come since. */
  private readonly values: Float64Array = new Float64Array(CAPACITY);
  private weights: number[] = [];
  private length = 0;

  /** NaN is passed over. */
  add(value: number): void {
    if (Number.isNaN(value)) return;
    if (this.count++ === 0) [this.minimum, this.maximum, this.mean] = [value, value, value];
    this.minimum = Math.min(this.minimum, value);
    this.maximum = Math.max(this.maximum, value);
    const change = value - this.mean;
    this.mean += change / this.count;
    this.squares += change * (value - this.mean);
    if (this.length === CAPACITY) this.compress();
    this.values[this.length++] = value;
  }

  get deviation(): number {
    return this.count > 1 ? Math.sqrt(this.squares / (this.count - 1)) : Number.NaN;
  }

  /** The k-th of n values stands at the share (k − ½)/n, and the quantiles between them are interpolated. */
  quantiles(shares: readonly number[]): number[] {
    const [ranks, values] = [[0], [this.minimum]];
    let below = 0;
    this.inOrder((value, weight) => {
      ranks.push(below + weight / 2);
      values.push(value);
      below += weight;
    });
    ranks.push(below);
    values.push(this.maximum);
    return shares.map((share) => {
      const rank = share * below;
      const next = ranks.findIndex((each, index) => index > 0 && each >= rank);
      const along = (rank - ranks[next - 1]) / (ranks[next] - ranks[next - 1]);
      return values[next - 1] + along * (values[next] - values[next - 1]);
    });
  }

  countAbove(level: number): number {
    let count = 0;
    this.inOrder((value, weight) => {
      if (value > level) count += weight;
    });
    return count;
  }

  private inOrder(visit: (value: number, weight: number) => void): void {
    const { values, weights, length } = this;
    values.subarray(weights.length, length).sort();
    for (let old = 0, fresh = weights.length; old < weights.length || fresh < length; ) {
      if (fresh === length || (old < weights.length && values[old] <= values[fresh]))
        visit(values[old], weights[old++]);
      else visit(values[fresh++], 1);
    }
  }

  /** A cluster may span π/CLUSTERS of the angle whose cosine is 1 − 2·share. */
  private compress(): void {
    const [means, weights]: number[][] = [[], []];
    let [below, limit] = [0, 0];
    this.inOrder((value, weight) => {
      const last = means.length - 1;
      if (below + weight <= limit) {
        weights[last] += weight;
        means[last] += ((value - means[last]) * weight) / weights[last];
      } else {
        const angle = Math.min(Math.PI, Math.acos(1 - (2 * below) / this.count) + Math.PI / CLUSTERS);
        limit = (this.count * (1 - Math.cos(angle))) / 2;
        means.push(value);
        weights.push(weight);
      }
      below += weight;
    });
    this.values.set(means);
    [this.weights, this.length] = [weights, means.length];
  }
}
