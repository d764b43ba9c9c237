import type { Weighted } from "./grid.js";

export interface Neighbour {
  readonly site: number;
  /** From the node. */
  readonly du: number;
  readonly dv: number;
  readonly area: number;
}

/**
 * A node's value from the sites around it: the mean by area, corrected by the least change that makes it exact for a
 * linear field (Holmes and Connell's pseudo-Laplacian). Uncorrected, the scheme would not converge on a skewed mesh.
 */
export function nodeWeights(neighbours: readonly Neighbour[]): Weighted {
  const total = neighbours.reduce((sum, { area }) => sum + area, 0);
  const mean = (value: (neighbour: Neighbour) => number): number =>
    neighbours.reduce((sum, neighbour) => sum + neighbour.area * value(neighbour), 0) / total;
  const [u, v] = [mean(({ du }) => du), mean(({ dv }) => dv)];
  const uu = mean(({ du }) => (du - u) ** 2);
  const vv = mean(({ dv }) => (dv - v) ** 2);
  const uv = mean(({ du, dv }) => (du - u) * (dv - v));
  const determinant = uu * vv - uv * uv;
  const isFlat = !(determinant > 1e-12 * (uu + vv) ** 2);
  const [a, b] = isFlat ? [0, 0] : [(uv * v - vv * u) / determinant, (uv * u - uu * v) / determinant];
  return {
    sites: Int32Array.from(neighbours, ({ site }) => site),
    weights: Float64Array.from(neighbours, ({ du, dv, area }) => (area / total) * (1 + a * (du - u) + b * (dv - v))),
  };
}

export function addScaled(
  { sites, weights }: Weighted,
  factor: number,
  add: (site: number, weight: number) => void,
): void {
  for (let i = 0; i < sites.length; i++) add(sites[i], factor * weights[i]);
}
