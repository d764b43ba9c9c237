import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { perTriangle } from "../unknowns.js";

/** −∇·(θ·D·∇c) */
export function diffusionTerm({ elements, materials }: Aquifer): Term {
  const { mesh, areas, gradientX, gradientZ } = elements;
  const unknowns = perTriangle(mesh, "concentration");
  const stiffness = (triangle: number, i: number, j: number): number =>
    areas[triangle] *
    materials.porosity[triangle] *
    materials.diffusion[triangle] *
    (gradientX[3 * triangle + i] * gradientX[3 * triangle + j] +
      gradientZ[3 * triangle + i] * gradientZ[3 * triangle + j]);
  return {
    name: "diffusion",
    role: "flux",
    degree: 1,
    equations: unknowns,
    unknowns,
    residual(triangle: number, values: Float64Array, _time: number, out: Float64Array): void {
      for (let i = 0; i < 3; i++) {
        out[i] =
          stiffness(triangle, i, 1) * (values[1] - values[0]) + stiffness(triangle, i, 2) * (values[2] - values[0]);
      }
    },
    jacobian(triangle: number, _values: Float64Array, _time: number, out: Float64Array): void {
      for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) out[3 * i + j] = stiffness(triangle, i, j);
    },
  };
}
