import type { Output } from "../../numerics/problem.js";
import type { Location } from "../mesh/locator.js";
import type { Mesh } from "../mesh/mesh.js";
import { type FieldName, unknownsOf } from "../unknowns.js";

export function pointObservation(name: string, mesh: Mesh, field: FieldName, { nodes, weights }: Location): Output {
  return {
    name,
    unknowns: unknownsOf(mesh, field, nodes),
    evaluate: (values) => weights[0] * values[0] + weights[1] * values[1] + weights[2] * values[2],
  };
}
