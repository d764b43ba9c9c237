// The kriging equations of one neighbourhood, by Cholesky factorisation C = L Lᵀ.
//
// With a known mean (simple kriging) C is the covariance, sill − γ. Without one (ordinary kriging) the unknowns
// are the differences from the first neighbour, whose covariance Cᵢⱼ = γᵢ₀ + γⱼ₀ − γᵢⱼ is positive definite for
// every variogram, also one with no sill. With w = L⁻¹c for the target's covariances c, and d the data's
// departures from the mean or first neighbour, the estimate departs by w · L⁻¹d, with variance C(target) − w · w.
import { distance, semivariance, type Variogram } from "./variogram.js";

/** A neighbour whose variance given the others is below this share of its own adds nothing but round-off. */
const REDUNDANT = 1e-12;
/** A Gaussian variogram's equations are singular in floating point without a nugget of this share of its sill. */
const GAUSSIAN_NUGGET = 1e-6;

export class KrigingSystem {
  /** Set by `predict`. */
  estimate = 0;
  variance = 0;
  private readonly variogram: Variogram;
  private readonly members: Int32Array;
  private readonly factor: Float64Array;
  private readonly inversePivots: Float64Array;
  /** Cᵢⱼ = halvesᵢ + halvesⱼ − γᵢⱼ. */
  private readonly halves: Float64Array;
  private readonly whitenedData: Float64Array;
  private readonly work: Float64Array;
  private size = 0;
  private base = 0;

  /** `coordinates` are isotropic. A `mean` needs a variogram with a sill. */
  constructor(
    variogram: Variogram,
    private readonly coordinates: Float64Array,
    private readonly values: Float64Array,
    private readonly capacity: number,
    private readonly mean?: number,
  ) {
    const { model, nugget, amplitude, shape } = variogram;
    const least = model === "gaussian" ? GAUSSIAN_NUGGET * amplitude : 0;
    this.variogram = { model, nugget: Math.max(nugget, least), amplitude, shape };
    this.members = new Int32Array(capacity);
    this.factor = new Float64Array(capacity * capacity);
    this.inversePivots = new Float64Array(capacity);
    this.halves = new Float64Array(capacity);
    this.whitenedData = new Float64Array(capacity);
    this.work = new Float64Array(capacity);
  }

  /** Takes the first `size` of `neighbours`. Ordinary kriging needs at least one. */
  prepare(neighbours: Int32Array, size: number): void {
    const { members, factor, halves, coordinates, variogram, capacity, whitenedData } = this;
    this.size = size;
    for (let i = 0; i < size; i++) members[i] = neighbours[i];
    this.base = this.mean ?? this.values[members[0]];
    for (let i = 0; i < size; i++) {
      const row = i * capacity;
      halves[i] = this.half(coordinates, members[i]);
      for (let j = 0; j < i; j++)
        factor[row + j] =
          halves[i] + halves[j] - semivariance(variogram, distance(coordinates, members[i], coordinates, members[j]));
      const pivot = 2 * halves[i] - this.whiten(factor, row, i);
      this.inversePivots[i] = pivot > REDUNDANT * halves[i] ? 1 / Math.sqrt(pivot) : 0;
      whitenedData[i] = this.values[members[i]] - this.base;
    }
    this.whiten(whitenedData, 0, size);
  }

  predict(targets: Float64Array, target: number): void {
    const { members, work, size } = this;
    const half = this.half(targets, target);
    for (let i = 0; i < size; i++) {
      const lag = distance(this.coordinates, members[i], targets, target);
      if (lag === 0) {
        this.estimate = this.values[members[i]];
        this.variance = 0;
        return;
      }
      work[i] = half + this.halves[i] - semivariance(this.variogram, lag);
    }
    this.variance = Math.max(0, 2 * half - this.whiten(work, 0, size));
    this.estimate = this.base + this.projectData();
  }

  /** Ordinary kriging's weights for a target, in the order of the neighbours. They sum to 1. */
  weigh(targets: Float64Array, target: number, out: Float64Array): void {
    const half = this.half(targets, target);
    for (let i = 0; i < this.size; i++) {
      const lag = distance(this.coordinates, this.members[i], targets, target);
      out[i] = half + this.halves[i] - semivariance(this.variogram, lag);
    }
    this.solve(out);
    out[0] = 1 - out.reduce((sum, weight) => sum + weight);
  }

  /** Replaces v by C⁻¹v. */
  solve(vector: Float64Array): void {
    const { factor, capacity, size } = this;
    this.whiten(vector, 0, size);
    for (let i = size - 1; i >= 0; i--) {
      const value = vector[i] * this.inversePivots[i];
      vector[i] = value;
      for (let j = 0; j < i; j++) vector[j] -= factor[i * capacity + j] * value;
    }
  }

  /**
   * Ordinary kriging of one member from all the others, with no new factorisation (Dubrule's identity):
   * for the precision Q, the error is (Qz)ᵢ / Qᵢᵢ and the variance 1 / Qᵢᵢ.
   */
  predictMember(member: number): void {
    this.work.fill(member === 0 ? -1 : 0)[member] = 1;
    const precision = this.whiten(this.work, 0, this.size);
    this.variance = precision > 0 ? 1 / precision : 0;
    this.estimate = this.values[this.members[member]] - this.variance * this.projectData();
  }

  private half(points: Float64Array, index: number): number {
    const { variogram } = this;
    if (this.mean !== undefined) return (variogram.nugget + variogram.amplitude) / 2;
    return semivariance(variogram, distance(this.coordinates, this.members[0], points, index));
  }

  /** Replaces `count` entries v of `vector` by L⁻¹v, and returns the sum of their squares. */
  private whiten(vector: Float64Array, start: number, count: number): number {
    const { factor, capacity, inversePivots } = this;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const row = i * capacity;
      let sum = vector[start + i];
      for (let j = 0; j < i; j++) sum -= factor[row + j] * vector[start + j];
      sum *= inversePivots[i];
      vector[start + i] = sum;
      squares += sum * sum;
    }
    return squares;
  }

  private projectData(): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) sum += this.work[i] * this.whitenedData[i];
    return sum;
  }
}
