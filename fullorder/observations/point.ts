import type { Output } from "../../numerics/problem.js";
import type { ShownField } from "../field-names.js";
import type { Weighted } from "../grid/grid.js";
import { firstImmobile } from "../processes/immobile.js";
import { type Region, siteSaturation } from "../processes/regions.js";
import type { FieldName, Unknowns } from "../unknowns.js";

export function pointObservation(
  name: string,
  unknowns: Unknowns,
  field: FieldName,
  { sites, weights }: Weighted,
): Output {
  return {
    name,
    unknowns: unknowns.at(field, sites),
    isLinear: true,
    evaluate(values: Float64Array): number {
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i] * values[i];
      return sum;
    },
  };
}

const UNDERLYING: Record<ShownField, FieldName> = {
  head: "head",
  saturation: "head",
  pressure: "head",
  concentration: "concentration",
  temperature: "concentration",
  immobile: "concentration",
  interface: "interface",
};

/** The same for any field that a user sees. */
export function fieldObservation(
  name: string,
  unknowns: Unknowns,
  regions: readonly Region[],
  field: ShownField,
  place: Weighted,
): Output {
  const output = pointObservation(name, unknowns, UNDERLYING[field], place);
  if (field === "immobile") return { ...output, unknowns: place.sites.map((site) => firstImmobile(unknowns) + site) };
  if (field !== "saturation") return output;
  const saturation = siteSaturation(regions);
  return {
    ...output,
    isLinear: false,
    evaluate: (heads) =>
      place.weights.reduce((sum, weight, i) => sum + weight * saturation(place.sites[i], heads[i]), 0),
  };
}
