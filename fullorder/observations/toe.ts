import type { Output } from "../../numerics/problem.js";
import type { Grid } from "../grid/grid.js";
import type { Crossing } from "../mesh/transect.js";
import type { Layers } from "../sharp-interface/layers.js";
import type { Unknowns } from "../unknowns.js";

// The last film of a wedge is a matter of the mesh, so its edge is extrapolated from this share of the saturated
// thickness and twice that.
const THIN = 0.02;
const DRY = 1e-4;

/**
 * The coordinate along a line at which the interface meets the base, or NaN if it nowhere does. Of several such places
 * it is the first from the saltier end, so that a pocket farther inland does not count.
 */
export function toeObservation(
  name: string,
  grid: Grid,
  unknowns: Unknowns,
  layers: Layers,
  crossings: readonly Crossing[],
): Output {
  const stencils = crossings.map((crossing) => grid.interpolation({ ...crossing, cell: -1 }));
  const sites = Int32Array.from(stencils.flatMap((stencil) => [...stencil.sites]));
  const [salt, saturated] = [new Float64Array(crossings.length), new Float64Array(crossings.length)];
  const last = crossings.length - 1;

  function placeOf(share: number, direction: number): number {
    for (let i = direction > 0 ? 0 : last, steps = 0; steps < last; steps++, i += direction) {
      const here = salt[i] - share * saturated[i];
      const next = salt[i + direction] - share * saturated[i + direction];
      const { position } = crossings[i];
      if (here > 0 && next <= 0)
        return position + ((crossings[i + direction].position - position) * here) / (here - next);
    }
    return Number.NaN;
  }

  return {
    name,
    unknowns: Int32Array.from([...sites, ...unknowns.at("interface", sites)]),
    evaluate(values: Float64Array): number {
      for (let i = 0, entry = 0; i <= last; i++) {
        const { weights } = stencils[i];
        salt[i] = saturated[i] = 0;
        for (let k = 0; k < weights.length; k++, entry++) {
          const base = layers.base[sites[entry]];
          salt[i] += weights[k] * (values[sites.length + entry] - base);
          saturated[i] += weights[k] * (layers.surface(sites[entry], values[entry]) - base);
        }
      }
      // Ends that differ by round-off alone must not decide the direction.
      const direction = salt[last] * saturated[0] > (1 + 1e-6) * salt[0] * saturated[last] ? -1 : 1;
      const [thin, thicker] = [placeOf(THIN, direction), placeOf(2 * THIN, direction)];
      const extrapolated = Number.isNaN(thicker) ? thin : 2 * thin - thicker;
      // A film that ends abruptly, as at a well, would be extrapolated far beyond its end.
      const dry = placeOf(DRY, direction);
      const toe = Math.abs(dry - thin) < Math.abs(extrapolated - thin) ? dry : extrapolated;
      return Math.max(crossings[0].position, Math.min(crossings[last].position, toe));
    },
  };
}
