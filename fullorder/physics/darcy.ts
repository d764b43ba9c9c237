import type { Aquifer } from "../aquifer.js";
import type { Conductances } from "../grid/grid.js";
import type { Unknowns } from "../unknowns.js";
import { type LinkFlux, linksWhere, picked } from "./links.js";

/**
 * Darcy's law with buoyancy: F = G·(hᵢ − hⱼ + η·c̄·(zᵢ − zⱼ)) / (1 + m·c̄), with c̄ the mean at the link's ends.
 *
 * Head and weight are differenced along the same link, so the velocity is consistent (Voss 1984; Frolkovič and
 * Knabner): where the heads are hydrostatic along every link nothing flows, whatever the cells' shapes.
 */
export function buoyantFlux(
  { grid, buoyancy, thickening }: Aquifer,
  unknowns: Unknowns,
  conductances: Conductances,
): LinkFlux {
  const { tail, tip, points } = grid.pairs;
  const links = linksWhere(grid.pairs, conductances.values);
  const conductance = picked(conductances.values, links.pairs);
  const weight = conductance.map(
    (_, link) => (buoyancy * (points.z[tail[links.pairs[link]]] - points.z[tip[links.pairs[link]]])) / 2,
  );
  const halfThickening = thickening / 2;

  function value(link: number, values: Float64Array): number {
    const sum = values[2] + values[3];
    return (conductance[link] * (values[0] - values[1] + weight[link] * sum)) / (1 + halfThickening * sum);
  }

  return {
    ...links,
    unknowns: unknowns.of(links.ends),
    degree: thickening === 0 ? 1 : "general",
    value,
    gradient(link: number, values: Float64Array, _time: number, out: Float64Array): void {
      const viscosity = 1 + halfThickening * (values[2] + values[3]);
      out[0] = conductance[link] / viscosity;
      out[1] = -out[0];
      out[2] = out[0] * weight[link] - (halfThickening * value(link, values)) / viscosity;
      out[3] = out[2];
    },
  };
}
