// Darcy's law is written for saturated ground and water of one viscosity. These scale its flux for other states.
import { longestList } from "../../numerics/index-lists.js";
import type { Aquifer } from "../aquifer.js";
import type { CellFlux } from "../physics/cell-flux.js";
import type { LinkFlux } from "../physics/links.js";

/**
 * What multiplies the flux of a link or a cell, from its `values`. It writes its derivative by each of those to `slopes`,
 * if given, in which the others are 0 already. `flow` is a link's flux before it is scaled.
 */
export type Mobility = (index: number, values: Float64Array, flow: number, slopes?: Float64Array) => number;

const MOST_VALUES = 16;

export function mobileLinks(flux: LinkFlux, mobility: Mobility): LinkFlux {
  const { starts } = flux.unknowns;
  const slopes = new Float64Array(longestList(flux.unknowns));
  return {
    ...flux,
    degree: "general",
    isAffineInScenario: false,
    value(link: number, values: Float64Array, time: number): number {
      const flow = flux.value(link, values, time);
      return flow * mobility(link, values, flow);
    },
    gradient(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const width = starts[link + 1] - starts[link];
      const flow = flux.value(link, values, time);
      for (let k = 0; k < width; k++) slopes[k] = 0;
      const share = mobility(link, values, flow, slopes);
      flux.gradient(link, values, time, out);
      for (let k = 0; k < width; k++) out[k] = share * out[k] + flow * slopes[k];
    },
  };
}

export function mobileCells({ grid, physics }: Aquifer, flux: CellFlux, mobility: Mobility): CellFlux {
  const { starts } = grid.mesh.cells;
  const fields = physics === "flow" ? 1 : 2;
  const [slopes, unscaled] = [new Float64Array(MOST_VALUES), new Float64Array(3)];
  return {
    ...flux,
    value(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const share = mobility(cell, values, 0);
      flux.value(cell, values, time, out);
      for (let axis = 0; axis < flux.dimension; axis++) out[axis] *= share;
    },
    gradient(cell: number, values: Float64Array, axis: number, scaled: Float64Array, out: Float64Array): void {
      const share = mobility(cell, values, 0, slopes.fill(0));
      for (let k = 0; k < flux.dimension; k++) unscaled[k] = scaled[k] / share;
      flux.gradient(cell, values, axis, unscaled, out);
      for (let k = fields * (starts[cell + 1] - starts[cell]) - 1; k >= 0; k--)
        out[k] = share * out[k] + unscaled[axis] * slopes[k];
    },
  };
}
