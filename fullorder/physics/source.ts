import type { Factor, Term } from "../../numerics/problem.js";
import type { Supply } from "../aquifer.js";
import { partsOf } from "../forcing.js";
import type { FieldName, Unknowns } from "../unknowns.js";

/** A supply as fixed amounts per site, each set with its factor. Undefined if place and time cannot be told apart. */
export function supplyParts(
  { positions: { x, y, z } }: Unknowns,
  { sites, weights, rate }: Supply,
): { amounts: Float64Array; factor?: Factor }[] | undefined {
  return partsOf(rate)?.map(({ space, factor }) => ({
    amounts: weights.map((weight, i) => weight * space(x[sites[i]], y[sites[i]], z[sites[i]])),
    factor,
  }));
}

/** Water or solute added at known rates. */
export function sourceTerms(name: string, unknowns: Unknowns, field: FieldName, supply: Supply): Term[] {
  const { sites, weights, rate } = supply;
  const term = (
    suffix: string,
    degree: Term["degree"],
    inflow: (cell: number, time: number) => number,
    factor?: Factor,
  ): Term => ({
    name: name + suffix,
    role: "flux",
    degree,
    factor,
    equations: unknowns.perSite(sites, [field]),
    unknowns: unknowns.perSite(sites, []),
    residual(cell: number, _values: Float64Array, time: number, out: Float64Array): void {
      out[0] = -inflow(cell, time);
    },
    jacobian(): void {},
  });
  const parts = supplyParts(unknowns, supply);
  if (!parts) return [term("", "general", (cell, time) => weights[cell] * unknowns.valueAt(rate, sites[cell], time))];
  return parts.map(({ amounts, factor }, part) =>
    term(part === 0 ? "" : `, part ${part + 1}`, 0, (cell) => amounts[cell], factor),
  );
}
