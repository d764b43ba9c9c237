import { indexLists, listAt, range, transposeLists } from "../../numerics/index-lists.js";
import { sparseLu } from "../../numerics/sparse/lu.js";
import type { CellTensors, Grid, Weighted } from "../grid/grid.js";
import type { Point } from "../mesh/mesh.js";
import { conduction, type LinkFlux } from "../physics/links.js";

// The patch reaches this many times as far as the well's farthest neighbour.
const PATCH_REACH = 4;

export interface LineSource extends Weighted {
  readonly length: number;
}

/**
 * Finds the radius at which the true head equals what the grid computes at a well (Peaceman 1978), for any grid.
 * A patch of sites around the well is solved with the logarithmic solution held on its rim.
 */
export class EquivalentRadii {
  private readonly flux: LinkFlux;
  private readonly linksAt: LinkFlux["ends"];

  /**
   * `shapes` are the conductivities, scaled to a horizontal determinant of 1. `isRim` marks the sides of the mesh.
   * About an axis, `conducting` is `shapes` times each cell's way round it.
   */
  constructor(
    private readonly grid: Grid,
    private readonly shapes: CellTensors,
    private readonly isRim: Uint8Array,
    conducting: CellTensors = shapes,
  ) {
    this.flux = conduction(grid.pairs, grid.conductances(conducting), 0);
    this.linksAt = transposeLists(this.flux.ends, isRim.length);
  }

  /** ln(equivalent radius / radius) for each source, or undefined if the well draws from the side of the mesh. */
  logRatios([x0, y0]: Point, cell: number, radius: number, sources: readonly LineSource[]): number[] | undefined {
    const { flux, linksAt, isRim } = this;
    const { x, y } = this.grid.positions;
    const [xx, yy, xy] = [0, 1, 3].map((entry) => this.shapes[6 * cell + entry]);
    // Distances in the coordinates that make the aquifer isotropic. There the bore is an ellipse.
    const distance = (site: number): number =>
      Math.sqrt(yy * (x[site] - x0) ** 2 - 2 * xy * (x[site] - x0) * (y[site] - y0) + xx * (y[site] - y0) ** 2);
    const bore = (radius * Math.sqrt(xx + yy + 2)) / 2;
    const exact = (site: number): number => -Math.log(distance(site) / bore) / (2 * Math.PI);
    const neighbours = (site: number): number[] =>
      [...listAt(linksAt, site)].flatMap((link) => [...listAt(flux.ends, link)]);

    const patch = [...new Set(sources.flatMap(({ sites }) => [...sites]))];
    if (patch.some((site) => isRim[site])) return undefined;
    const reach = PATCH_REACH * patch.flatMap(neighbours).reduce((most, site) => Math.max(most, distance(site)), 0);
    const places = new Map(patch.map((site, place) => [site, place]));
    for (const site of patch) {
      for (const other of neighbours(site)) {
        if (!places.has(other) && !isRim[other] && distance(other) < reach) places.set(other, patch.push(other) - 1);
      }
    }

    const known = new Float64Array(patch.length);
    for (const { sites, weights, length } of sources)
      for (const [i, site] of sites.entries()) known[places.get(site) ?? 0] += length * weights[i];
    const slopes = new Float64Array(256);
    const rows = patch.map((site, place) => {
      const row = new Map([[place, 0]]);
      for (const link of listAt(linksAt, site)) {
        const sign = flux.ends.indices[2 * link] === site ? 1 : -1;
        flux.gradient(link, slopes, 0, slopes);
        for (const [k, other] of listAt(flux.unknowns, link).entries()) {
          const column = places.get(other);
          if (column === undefined) known[place] -= sign * slopes[k] * exact(other);
          else row.set(column, (row.get(column) ?? 0) + sign * slopes[k]);
        }
      }
      return [...row].sort(([a], [b]) => a - b);
    });
    const matrix = {
      ...indexLists(rows.map((row) => row.map(([column]) => column))),
      values: Float64Array.from(rows.flat(), ([, value]) => value),
    };
    const solver = sparseLu(matrix, range(0, patch.length));
    if (solver.factor() >= 0) return undefined;
    solver.solve(known, known);
    return sources.map(
      ({ sites, weights }) =>
        -2 * Math.PI * weights.reduce((sum, weight, i) => sum + weight * known[places.get(sites[i]) ?? 0], 0),
    );
  }
}
