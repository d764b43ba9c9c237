// Solute or heat that crosses a boundary without water.
import type { Term } from "../../numerics/problem.js";
import type { Boundary } from "../aquifer.js";
import { sourceTerms } from "../physics/source.js";
import type { Unknowns } from "../unknowns.js";

export function loadTerms(unknowns: Unknowns, { name, load, bath }: Boundary): Term[] {
  if (load) return sourceTerms(`load at ${name}`, unknowns, "concentration", load);
  if (!bath) return [];
  const { sites, weights, conductance, level } = bath;
  const conductanceAt = (cell: number, time: number): number =>
    weights[cell] * unknowns.valueAt(conductance, sites[cell], time);
  const rows = unknowns.perSite(sites, ["concentration"]);
  // With a steady conductance G, G·c is linear and G·level is a supply.
  const isSteady = !conductance.dependsOnTime;
  const pull: Term = {
    name: `exchange at ${name}`,
    role: "flux",
    degree: isSteady ? 1 : "general",
    equations: rows,
    unknowns: rows,
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      out[0] = conductanceAt(cell, time) * (values[0] - (isSteady ? 0 : unknowns.valueAt(level, sites[cell], time)));
    },
    jacobian(cell: number, _values: Float64Array, time: number, out: Float64Array): void {
      out[0] = conductanceAt(cell, time);
    },
  };
  if (!isSteady) return [pull];
  const supply = { sites, weights: weights.map((_, cell) => conductanceAt(cell, 0)), rate: level };
  return [pull, ...sourceTerms(`load at ${name}`, unknowns, "concentration", supply)];
}
