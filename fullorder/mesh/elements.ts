import { axesOf, cellCount, type Mesh } from "./mesh.js";
import { SHAPES, type Shape, shapeOf, shapeSlopes } from "./shapes.js";

const MOST_CORNERS = 8;
const TENSOR_ROWS = [
  [0, 3, 4],
  [3, 1, 5],
  [4, 5, 2],
];

const SLOPES: ReadonlyMap<Shape, { corners: Float64Array[]; gauss: Float64Array[]; values: number[][] }> = new Map(
  Object.values(SHAPES).map((shape) => [
    shape,
    {
      corners: (shape.gaussPoints.length === 1 ? shape.gaussPoints : shape.corners).map((at) => shapeSlopes(shape, at)),
      gauss: shape.gaussPoints.map((at) => shapeSlopes(shape, at)),
      values: shape.gaussPoints.map((at) => shape.values(at)),
    },
  ]),
);

/**
 * The geometry of one cell at a time, in reused buffers. Vectors have three components along the mesh's own axes,
 * of which the last is 0 in 2D.
 *
 * Stiffness is integrated at the corners. A rectangular cell then couples only the ends of its edges, however flat it
 * is, as in a finite-difference grid. The corners' gradients are shifted to have the exact mean, which keeps the
 * patch test on warped cells. A mesh may ask for Gauss points instead.
 */
export class Element {
  /** How many nodes the cell has. */
  count = 0;
  /** Its area or volume. It is not above 0 for a cell that is inside out. */
  measure = 0;
  /** Whether the mapping is positive at every corner. */
  isSound = true;
  /** Relative to its first node, at 3·corner + axis. */
  readonly offsets: Float64Array = new Float64Array(3 * MOST_CORNERS);
  /** ∫φ per corner. */
  readonly shares: Float64Array = new Float64Array(MOST_CORNERS);
  private points = 0;
  /** The shape functions at each Gauss point. */
  private values: readonly number[][] = [];
  private readonly weights: Float64Array = new Float64Array(MOST_CORNERS);
  private readonly gradients: Float64Array[] = Array.from(
    { length: MOST_CORNERS },
    () => new Float64Array(3 * MOST_CORNERS),
  );
  private readonly shift: Float64Array = new Float64Array(3 * MOST_CORNERS);
  private readonly scratch: Float64Array = new Float64Array(3 * MOST_CORNERS);
  private readonly axes: Float64Array[];

  constructor(private readonly mesh: Mesh) {
    this.axes = axesOf(mesh.geometry).map((axis) => mesh[axis]);
  }

  load(cell: number): this {
    const { offsets, weights, gradients, axes } = this;
    const { starts, indices } = this.mesh.cells;
    const first = starts[cell];
    const shape = shapeOf(this.mesh, cell);
    const slopes = SLOPES.get(shape) ?? { corners: [], gauss: [], values: [] };
    const rule = this.mesh.hasGaussPoints ? slopes.gauss : slopes.corners;
    this.values = slopes.values;
    const count = starts[cell + 1] - first;
    for (let axis = 0; axis < axes.length; axis++) {
      const values = axes[axis];
      for (let i = 0; i < count; i++) offsets[3 * i + axis] = values[indices[first + i]] - values[indices[first]];
    }
    this.count = count;
    this.points = rule.length;
    this.measure = 0;
    this.isSound = true;
    for (let point = 0; point < this.points; point++) {
      weights[point] = (this.map(rule[point], gradients[point]) * shape.measure) / this.points;
      this.measure += weights[point];
      this.isSound &&= weights[point] > 0;
    }
    for (let i = 0; i < count && rule === slopes.gauss; i++)
      this.shares[i] = slopes.values.reduce((sum, values, point) => sum + weights[point] * values[i], 0);
    if (rule === slopes.gauss) return this;
    if (this.points > 1) this.correct(shape, slopes.gauss);
    for (let i = 0; i < count; i++)
      this.shares[i] = this.points > 1 ? (weights[i] + this.measure / count) / 2 : this.measure / count;
    return this;
  }

  /**
   * Writes −∫∇φᵢ·K·∇φⱼ for each pair i < j, with j running fastest: the conductance between the two nodes. `tensor`
   * holds K₀₀, K₁₁, K₂₂, K₀₁, K₀₂, K₁₂ from `first` on.
   */
  conductances(tensor: Float64Array, first: number, out: Float64Array): void {
    const { count } = this;
    const pairs = (count * (count - 1)) / 2;
    for (let pair = 0; pair < pairs; pair++) out[pair] = 0;
    for (let point = 0; point < this.points; point++) {
      const g = this.gradients[point];
      const weight = this.weights[point];
      for (let i = 0, pair = 0; i < 3 * count; i += 3) {
        const a = weight * (tensor[first] * g[i] + tensor[first + 3] * g[i + 1] + tensor[first + 4] * g[i + 2]);
        const b = weight * (tensor[first + 3] * g[i] + tensor[first + 1] * g[i + 1] + tensor[first + 5] * g[i + 2]);
        const c = weight * (tensor[first + 4] * g[i] + tensor[first + 5] * g[i + 1] + tensor[first + 2] * g[i + 2]);
        for (let j = i + 3; j < 3 * count; j += 3) out[pair++] -= a * g[j] + b * g[j + 1] + c * g[j + 2];
      }
    }
    // What is zero but for round-off, as across a right angle, is made zero, so that it stays out of the matrix.
    let largest = 0;
    for (let pair = 0; pair < pairs; pair++) largest = Math.max(largest, Math.abs(out[pair]));
    for (let pair = 0; pair < pairs; pair++) if (Math.abs(out[pair]) < 1e-14 * largest) out[pair] = 0;
  }

  /** Writes ∫φᵢ·∇φⱼ·K·∇φₖ, with k running fastest. The mesh must have Gauss points. */
  weightedStiffness(tensor: Float64Array, first: number, out: Float64Array): void {
    const { count } = this;
    out.fill(0, 0, count ** 3);
    for (let point = 0; point < this.points; point++) {
      const g = this.gradients[point];
      for (let j = 0; j < count; j++) {
        const [a, b, c] = TENSOR_ROWS.map((row) =>
          row.reduce((sum, entry, axis) => sum + tensor[first + entry] * g[3 * j + axis], 0),
        );
        for (let k = 0; k < count; k++) {
          const product = this.weights[point] * (a * g[3 * k] + b * g[3 * k + 1] + c * g[3 * k + 2]);
          for (let i = 0; i < count; i++) out[(i * count + j) * count + k] += this.values[point][i] * product;
        }
      }
    }
  }

  /** Turns slopes in reference coordinates into gradients, and returns the determinant of the mapping. */
  map(slopes: Float64Array, gradients: Float64Array): number {
    const { offsets: o, count } = this;
    let [a, b, c, d, e, f, g, h, k] = [0, 0, 0, 0, 0, 0, 0, 0, this.axes.length === 2 ? 1 : 0];
    for (let i = 3; i < 3 * count; i += 3) {
      a += slopes[i] * o[i];
      b += slopes[i] * o[i + 1];
      c += slopes[i] * o[i + 2];
      d += slopes[i + 1] * o[i];
      e += slopes[i + 1] * o[i + 1];
      f += slopes[i + 1] * o[i + 2];
      g += slopes[i + 2] * o[i];
      h += slopes[i + 2] * o[i + 1];
      k += slopes[i + 2] * o[i + 2];
    }
    const determinant = a * (e * k - f * h) - b * (d * k - f * g) + c * (d * h - e * g);
    for (let i = 0; i < 3 * count; i += 3) {
      const r = slopes[i] / determinant;
      const s = slopes[i + 1] / determinant;
      const t = slopes[i + 2] / determinant;
      gradients[i] = (e * k - f * h) * r + (c * h - b * k) * s + (b * f - c * e) * t;
      gradients[i + 1] = (f * g - d * k) * r + (a * k - c * g) * s + (c * d - a * f) * t;
      gradients[i + 2] = (d * h - e * g) * r + (b * g - a * h) * s + (a * e - b * d) * t;
    }
    return determinant;
  }

  /** Makes the corner rule exact for the measure and for ∫∇φ. */
  private correct(shape: Shape, gauss: readonly Float64Array[]): void {
    const { shift, scratch, weights, gradients, points } = this;
    const length = 3 * this.count;
    let exact = 0;
    shift.fill(0);
    for (const slopes of gauss) {
      const weight = (this.map(slopes, scratch) * shape.measure) / gauss.length;
      exact += weight;
      for (let i = 0; i < length; i++) shift[i] += weight * scratch[i];
    }
    for (let point = 0; point < points; point++) {
      weights[point] *= exact / this.measure;
      for (let i = 0; i < length; i++) shift[i] -= weights[point] * gradients[point][i];
    }
    for (let point = 0; point < points; point++)
      for (let i = 0; i < length; i++) gradients[point][i] += shift[i] / exact;
    this.measure = exact;
  }
}

/** Turns every cell that is inside out, in place. Returns the cells that are flat or twisted either way. */
export function orientCells(mesh: Mesh): number[] {
  const element = new Element(mesh);
  const { starts, indices } = mesh.cells;
  const faulty: number[] = [];
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    if (element.load(cell).isSound) continue;
    const nodes = indices.slice(starts[cell], starts[cell + 1]);
    indices.set(
      shapeOf(mesh, cell).mirrored.map((corner) => nodes[corner]),
      starts[cell],
    );
    if (!element.load(cell).isSound) faulty.push(cell);
  }
  return faulty;
}

/** The area or volume of each cell. */
export function cellMeasures(mesh: Mesh): Float64Array {
  const element = new Element(mesh);
  return new Float64Array(cellCount(mesh)).map((_, cell) => element.load(cell).measure);
}
