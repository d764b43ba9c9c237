import type { Term } from "../../numerics/problem.js";
import type { Elements } from "../mesh/elements.js";
import { perTriangle } from "../unknowns.js";
import { type DarcyFlux, fluxComponent } from "./darcy-flux.js";

/** ∇·q: the water that leaves node i into a triangle is −area·∇φᵢ·q. */
export function flowTerm({ mesh, areas, gradientX, gradientZ }: Elements, { byX, byZ, unknowns }: DarcyFlux): Term {
  return {
    name: "flow",
    role: "flux",
    degree: 1,
    equations: perTriangle(mesh, "head"),
    unknowns,
    residual(triangle: number, values: Float64Array, _time: number, out: Float64Array): void {
      const qx = areas[triangle] * fluxComponent(byX, triangle, values);
      const qz = areas[triangle] * fluxComponent(byZ, triangle, values);
      for (let i = 0; i < 3; i++) out[i] = -gradientX[3 * triangle + i] * qx - gradientZ[3 * triangle + i] * qz;
    },
    jacobian(triangle: number, _values: Float64Array, _time: number, out: Float64Array): void {
      for (let i = 0; i < 3; i++) {
        const x = -areas[triangle] * gradientX[3 * triangle + i];
        const z = -areas[triangle] * gradientZ[3 * triangle + i];
        for (let j = 0; j < 6; j++) out[6 * i + j] = x * byX[6 * triangle + j] + z * byZ[6 * triangle + j];
      }
    },
  };
}
