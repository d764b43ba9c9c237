// Entering water has the boundary's concentration, and leaving water the aquifer's.
import { mappedFactor, type Term } from "../../numerics/problem.js";
import type { Boundary, Supply } from "../aquifer.js";
import type { Form } from "../physics/advection.js";
import { supplyParts } from "../physics/source.js";
import type { Unknowns } from "../unknowns.js";
import { SiteSums } from "./site-sums.js";

/**
 * The solute in the water that crosses a boundary at `sites`. With `sign` −1 the `water` terms are the boundary's
 * own. With +1 they are all the others, and the boundary gives what balances them, as a fixed head does.
 */
export function carriedSoluteTerm(
  unknowns: Unknowns,
  boundary: Boundary,
  sites: Int32Array,
  water: readonly Term[],
  sign: 1 | -1,
  own: Form,
): Term {
  const sums = new SiteSums(water, sites, unknowns.at("concentration", sites), unknowns.count);
  // Evaporating water takes no more solute than it is given, so the rest builds up.
  const evaporates = boundary.leak?.kind === "evapotranspiration";
  const given = (cell: number, time: number): number => unknowns.valueAt(boundary.concentration, sites[cell], time);
  const isOwn = (cell: number, inflow: number, there: number, time: number): boolean =>
    inflow <= 0 && !(evaporates && (given(cell, time) <= 0 || given(cell, time) < there));
  const leaving = boundary.leak?.kind === "flowCurve" ? boundary.leak.leaving : undefined;
  const carried = (cell: number, inflow: number, there: number, time: number): number => {
    if (!isOwn(cell, inflow, there, time)) return given(cell, time);
    return leaving ? leaving.own * there + unknowns.valueAt(leaving.added, sites[cell], time) : there;
  };
  return {
    name: `solute carried at ${boundary.name}`,
    role: "flux",
    degree: "general",
    equations: unknowns.perSite(sites, ["concentration"]),
    unknowns: sums.unknowns,
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const inflow = sign * sums.value(cell, values, time);
      out[0] = inflow * (own * values[0] - carried(cell, inflow, values[0], time));
    },
    jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const inflow = sign * sums.value(cell, values, time);
      const takesOwn = isOwn(cell, inflow, values[0], time);
      sums.gradient(cell, values, time, sign * (own * values[0] - carried(cell, inflow, values[0], time)), out);
      out[0] += inflow * (own - (takesOwn ? (leaving?.own ?? 1) : 0));
    },
  };
}

/**
 * The same for a supply with one pattern and one factor, as two linear terms: one for the times when the factor is
 * positive, and one for the rest. Undefined for any other supply.
 */
export function suppliedSoluteTerms(
  unknowns: Unknowns,
  { name, concentration }: Boundary,
  supply: Supply,
  own: Form,
): Term[] | undefined {
  const parts = supplyParts(unknowns, supply);
  if (parts?.length !== 1 || concentration.dependsOnTime) return undefined;
  const [{ amounts, factor }] = parts;
  const { sites } = supply;
  const rows = unknowns.perSite(sites, ["concentration"]);
  return (factor === undefined ? [1] : [1, -1]).map((sign) => ({
    name: `solute supplied at ${name}${sign < 0 ? ", reversed" : ""}`,
    role: "flux",
    degree: 1,
    factor: factor === undefined ? undefined : mappedFactor([factor], ([value]) => Math.max(0, sign * value)),
    equations: rows,
    unknowns: rows,
    residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
      const inflow = sign * amounts[cell];
      out[0] = inflow * (own * values[0] - (inflow > 0 ? unknowns.valueAt(concentration, sites[cell], 0) : values[0]));
    },
    jacobian(cell: number, _values: Float64Array, _time: number, out: Float64Array): void {
      out[0] = own * sign * amounts[cell] - Math.min(0, sign * amounts[cell]);
    },
  }));
}
