import { indexLists } from "../../numerics/index-lists.js";
import type { Output } from "../../numerics/problem.js";
import type { Grid } from "../grid/grid.js";
import type { Crossing } from "../mesh/transect.js";
import type { Unknowns } from "../unknowns.js";

/**
 * The coordinate along a line at which the concentration equals `level`, or NaN when it nowhere does. Of several such
 * places it is the one nearest the fresher end: the toe of a wedge.
 */
export function isochlorObservation(
  name: string,
  grid: Grid,
  unknowns: Unknowns,
  crossings: readonly Crossing[],
  level: number,
): Output {
  const stencils = crossings.map((crossing) => grid.interpolation({ ...crossing, cell: -1 }));
  const sites = [...new Set(stencils.flatMap((stencil) => [...stencil.sites]))];
  const places = new Map(sites.map((site, place) => [site, place]));
  const { starts, indices } = indexLists(stencils.map((stencil) => stencil.sites.map((site) => places.get(site) ?? 0)));
  const weights = Float64Array.from(stencils.flatMap((stencil) => [...stencil.weights]));
  const positions = Float64Array.from(crossings, (crossing) => crossing.position);
  const last = crossings.length - 1;

  function excess(values: Float64Array, i: number): number {
    let sum = -level;
    for (let entry = starts[i]; entry < starts[i + 1]; entry++) sum += weights[entry] * values[indices[entry]];
    return sum;
  }

  return {
    name,
    unknowns: unknowns.at("concentration", Int32Array.from(sites)),
    evaluate(values: Float64Array): number {
      // Ends that differ by round-off alone must not decide the direction.
      const direction = excess(values, last) < excess(values, 0) - 1e-6 * Math.abs(level) ? -1 : 1;
      let i = direction > 0 ? 0 : last;
      let here = excess(values, i);
      for (let steps = 0; steps < last; steps++, i += direction) {
        const next = excess(values, i + direction);
        if (here < 0 !== next < 0)
          return positions[i] + ((positions[i + direction] - positions[i]) * here) / (here - next);
        here = next;
      }
      return Number.NaN;
    },
  };
}
