// Variogram models, with gstat's conventions: `range` is the a of exp(−h/a), and the sill excludes the nugget.
import type { Point } from "../mesh/mesh.js";

export const VARIOGRAM_MODELS = ["spherical", "exponential", "gaussian", "power", "nugget"] as const;
export type VariogramModel = (typeof VARIOGRAM_MODELS)[number];

/** Geometric anisotropy. Ranges are those along the main direction. */
export interface Anisotropy {
  /** Of the main direction, in degrees from the first coordinate towards the second. */
  readonly angle?: number;
  /** The range along the main direction, over that across it. */
  readonly anisotropy?: number;
  /** The range along the main direction, over that along the third coordinate. */
  readonly verticalAnisotropy?: number;
}

/** γ(h) = nugget + amplitude · f(h; shape) for h > 0. */
export interface Variogram extends Anisotropy {
  readonly model: VariogramModel;
  readonly nugget: number;
  /** The partial sill, or a power law's coefficient. */
  readonly amplitude: number;
  /** The range, or a power law's exponent. */
  readonly shape: number;
}

/** Values at distinct places. Coordinates that the data lack are 0. */
export interface Samples {
  readonly points: readonly Point[];
  readonly values: Float64Array;
}

export function semivariance({ model, nugget, amplitude, shape }: Variogram, lag: number): number {
  return lag === 0 ? 0 : nugget + amplitude * structure(model, shape, lag);
}

export function structure(model: VariogramModel, shape: number, lag: number): number {
  const ratio = lag / shape;
  switch (model) {
    case "spherical":
      return ratio < 1 ? ratio * (1.5 - 0.5 * ratio * ratio) : 1;
    case "exponential":
      return 1 - Math.exp(-ratio);
    case "gaussian":
      return 1 - Math.exp(-ratio * ratio);
    case "power":
      return lag ** shape;
    case "nugget":
      return 0;
  }
}

/** Three coordinates for each point, turned and stretched so that the variogram depends on distance alone. */
export function isotropicCoordinates(
  points: readonly Point[],
  { angle = 0, anisotropy = 1, verticalAnisotropy = 1 }: Anisotropy = {},
): Float64Array {
  const [cosine, sine] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  const coordinates = new Float64Array(3 * points.length);
  for (const [index, [x, y, z]] of points.entries()) {
    coordinates[3 * index] = cosine * x + sine * y;
    coordinates[3 * index + 1] = anisotropy * (cosine * y - sine * x);
    coordinates[3 * index + 2] = verticalAnisotropy * z;
  }
  return coordinates;
}

/** Between point `i` of the coordinates `a` and point `j` of `b`. */
export function distance(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const dx = a[3 * i] - b[3 * j];
  const dy = a[3 * i + 1] - b[3 * j + 1];
  const dz = a[3 * i + 2] - b[3 * j + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}
