import type { Term } from "../../numerics/problem.js";
import type { Mesh } from "../mesh/mesh.js";
import { perTriangle } from "../unknowns.js";

/**
 * ∇·(c·q): the water that `flow` moves within a triangle carries the triangle's mean concentration. That is
 * Galerkin's −∫c·q·∇φ exactly. It conserves solute, and keeps a uniform concentration uniform.
 */
export function advectionTerm(mesh: Mesh, flow: Term): Term {
  const water = new Float64Array(3);
  const mean = (values: Float64Array): number => (values[3] + values[4] + values[5]) / 3;
  return {
    name: "advection",
    role: "flux",
    degree: 2,
    equations: perTriangle(mesh, "concentration"),
    unknowns: flow.unknowns,
    residual(triangle: number, values: Float64Array, time: number, out: Float64Array): void {
      const concentration = mean(values);
      flow.residual(triangle, values, time, out);
      for (let i = 0; i < 3; i++) out[i] *= concentration;
    },
    jacobian(triangle: number, values: Float64Array, time: number, out: Float64Array): void {
      const concentration = mean(values);
      flow.residual(triangle, values, time, water);
      flow.jacobian(triangle, values, time, out);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 6; j++) out[6 * i + j] = concentration * out[6 * i + j] + (j < 3 ? 0 : water[i] / 3);
      }
    },
  };
}
