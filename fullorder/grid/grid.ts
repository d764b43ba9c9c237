import type { SparseMatrix } from "../../numerics/sparse/matrix.js";
import type { Location } from "../mesh/locator.js";
import type { Axis, Mesh } from "../mesh/mesh.js";
import type { Piece } from "../mesh/pieces.js";

/** Six numbers per cell: a symmetric tensor along the mesh's own axes, as K₀₀, K₁₁, K₂₂, K₀₁, K₀₂, K₁₂. */
export type CellTensors = Float64Array;

export type Positions = Readonly<Record<Axis, Float64Array>>;

export interface Weighted {
  readonly sites: Int32Array;
  readonly weights: Float64Array;
}

/** The pairs of sites that can exchange water or solute. */
export interface Pairs {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Where the two ends lie, as indices into `points`. Across a periodic side that is not where their sites lie. */
  readonly tail: Int32Array;
  readonly tip: Int32Array;
  readonly points: Positions;
}

/** The flow along pair p is values[p]·(u[from] − u[to]) + Σ cross[p, site]·u[site]. Each row of `cross` sums to 0. */
export interface Conductances {
  readonly values: Float64Array;
  readonly cross?: SparseMatrix;
}

/**
 * A discretisation, seen as a network. Each site has a value and a share of the volume, and all that leaves one site
 * enters another. The physics is written once against this, for every element and for finite volumes.
 */
export interface Grid {
  readonly mesh: Mesh;
  readonly positions: Positions;
  readonly pairs: Pairs;
  /** The area or volume of each cell. */
  readonly measures: Float64Array;
  /** Per site, ∫ density over its share of the cells. */
  lump(density: Float64Array): Float64Array;
  /** No value is interpolated across a pair whose `openness` is below 1. */
  conductances(tensors: CellTensors, openness?: Float64Array): Conductances;
  cellsOfPair(pair: number): number[];
  /** Calls `add` with the sites that stand for a piece. */
  share(piece: Piece, add: (site: number, weight: number) => void): void;
  /** The sites that stand for a set of nodes, ascending. */
  sitesAt(nodes: Int32Array): Int32Array;
  /** The weights that give the value at a point. */
  interpolation(location: Location): Weighted;
  /** The sites that a well at a point draws from, with weights that sum to 1. */
  intake(location: Location): Weighted;
  atNodes(values: Float64Array): Float64Array;
}

/** Sums weights by site. */
export function collect(fill: (add: (site: number, weight: number) => void) => void): Weighted {
  const sums = new Map<number, number>();
  fill((site, weight) => {
    if (weight !== 0) sums.set(site, (sums.get(site) ?? 0) + weight);
  });
  return { sites: Int32Array.from(sums.keys()), weights: Float64Array.from(sums.values()) };
}

export function isotropic(values: Float64Array): CellTensors {
  const tensors = new Float64Array(6 * values.length);
  for (let cell = 0; cell < values.length; cell++) tensors.fill(values[cell], 6 * cell, 6 * cell + 3);
  return tensors;
}

export function scaled(tensors: CellTensors, factors: Float64Array): CellTensors {
  const result = new Float64Array(tensors.length);
  for (let i = 0; i < result.length; i++) result[i] = tensors[i] * factors[Math.floor(i / 6)];
  return result;
}

export function product(first: Float64Array, second: Float64Array): Float64Array {
  const result = new Float64Array(first.length);
  for (let i = 0; i < result.length; i++) result[i] = first[i] * second[i];
  return result;
}

/** nᵀ·K·n, for n along the mesh's first two axes. */
export function along(tensors: CellTensors, cell: number, [u, v]: readonly [number, number]): number {
  return tensors[6 * cell] * u * u + 2 * tensors[6 * cell + 3] * u * v + tensors[6 * cell + 1] * v * v;
}

/** Per site, the mean of a cell property, weighted by `weights`; NaN where those are 0. */
export function siteMeans(grid: Grid, values: Float64Array, weights: Float64Array): Float64Array {
  const totals = grid.lump(weights);
  return grid
    .lump(weights.map((weight, cell) => weight && weight * values[cell]))
    .map((sum, site) => sum / totals[site]);
}
