import type { Output } from "../../numerics/problem.js";
import type { Weighted } from "../grid/grid.js";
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
